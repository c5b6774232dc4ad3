gmninclude_HEADERS += libgmn/include/gmn/compose.h libgmn/include/gmn/info.h

libinternal_la_SOURCES += \
	libgmn/edit/analysis/analysis.c \
	libgmn/edit/analysis/analysis.h \
	libgmn/edit/analysis/bars.c \
	libgmn/edit/analysis/bars.h \
	libgmn/edit/analysis/drums.c \
	libgmn/edit/analysis/drums.h \
	libgmn/edit/analysis/part_list.c \
	libgmn/edit/analysis/part_list.h \
	libgmn/edit/analysis/sign_changes.c \
	libgmn/edit/arrange/chord_symbols.c \
	libgmn/edit/arrange/fretting.c \
	libgmn/edit/arrange/fretting.h \
	libgmn/edit/arrange/harmonies.c \
	libgmn/edit/arrange/harmonies.h \
	libgmn/edit/arrange/multi_bar_rests.c \
	libgmn/edit/arrange/notes.c \
	libgmn/edit/arrange/notes.h \
	libgmn/edit/arrange/tablature.c \
	libgmn/edit/arrange/tunings.c \
	libgmn/edit/compose/borrow.c \
	libgmn/edit/compose/compose.h \
	libgmn/edit/compose/default_signs.c \
	libgmn/edit/compose/default_signs.h \
	libgmn/edit/compose/fill.c \
	libgmn/edit/compose/invert.c \
	libgmn/edit/compose/join.c \
	libgmn/edit/compose/pitches.c \
	libgmn/edit/compose/pitches.h \
	libgmn/edit/compose/rebuild.c \
	libgmn/edit/compose/rebuild.h \
	libgmn/edit/compose/retrograde.c \
	libgmn/edit/compose/stack.c \
	libgmn/edit/compose/stretch.c \
	libgmn/edit/edit.c \
	libgmn/edit/edit.h \
	libgmn/edit/edits.h \
	libgmn/edit/exact.c \
	libgmn/edit/excerpt.c \
	libgmn/edit/info.c \
	libgmn/edit/parts.c \
	libgmn/edit/insert.c \
	libgmn/edit/insert.h \
	libgmn/edit/rewrite.c \
	libgmn/edit/rewrite.h \
	libgmn/edit/splice/lyrics.c \
	libgmn/edit/splice/signs.c \
	libgmn/edit/splice/splice.c \
	libgmn/edit/splice/splice.h \
	libgmn/edit/splice/ties.c \
	libgmn/edit/stale_layout.c \
	libgmn/edit/stale_layout.h \
	libgmn/edit/transpose/interval.c \
	libgmn/edit/transpose/interval.h \
	libgmn/edit/transpose/nodes.c \
	libgmn/edit/transpose/nodes.h \
	libgmn/edit/transpose/transpose.c \
	libgmn/edit/transpose/written_pitch.c \
	libgmn/edit/unfold.c

check_PROGRAMS += tests/check_edit
tests_check_edit_SOURCES = \
	tests/edit/edited.c \
	tests/edit/edited.h \
	tests/edit/test_arrange.c \
	tests/edit/test_compose.c \
	tests/robust/random_score.c \
	tests/edit/test_parts.c \
	tests/edit/test_sequence.c \
	tests/edit/test_splice.c \
	tests/edit/test_stale_layout.c \
	tests/edit/test_transpose.c \
	tests/performance/played.c \
	tests/performance/played.h
tests_check_edit_CFLAGS = $(TEST_CFLAGS)
tests_check_edit_LDADD = $(TEST_LIBS)

SCRIPT_TESTS += tests/tools/test_compose.py tests/tools/test_info.py
