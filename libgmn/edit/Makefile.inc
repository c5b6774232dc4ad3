gmninclude_HEADERS += libgmn/include/gmn/info.h

libinternal_la_SOURCES += \
	libgmn/edit/bars.c \
	libgmn/edit/bars.h \
	libgmn/edit/drums.c \
	libgmn/edit/drums.h \
	libgmn/edit/edit.c \
	libgmn/edit/edit.h \
	libgmn/edit/edits.h \
	libgmn/edit/excerpt.c \
	libgmn/edit/history.c \
	libgmn/edit/info.c \
	libgmn/edit/interval.c \
	libgmn/edit/interval.h \
	libgmn/edit/moved.c \
	libgmn/edit/moved.h \
	libgmn/edit/parts.c \
	libgmn/edit/rewrite.c \
	libgmn/edit/rewrite.h \
	libgmn/edit/roster.c \
	libgmn/edit/roster.h \
	libgmn/edit/sequence.c \
	libgmn/edit/splice.c \
	libgmn/edit/splice.h \
	libgmn/edit/splice_lyrics.c \
	libgmn/edit/splice_signs.c \
	libgmn/edit/splice_ties.c \
	libgmn/edit/survey.c \
	libgmn/edit/survey.h \
	libgmn/edit/transpose.c \
	libgmn/edit/unfold.c

check_PROGRAMS += tests/check_edit
tests_check_edit_SOURCES = \
	tests/edit/edited.c \
	tests/edit/edited.h \
	tests/edit/test_parts.c \
	tests/edit/test_sequence.c \
	tests/edit/test_splice.c \
	tests/edit/test_transpose.c \
	tests/performance/played.c \
	tests/performance/played.h
tests_check_edit_CFLAGS = $(TEST_CFLAGS)
tests_check_edit_LDADD = $(TEST_LIBS)

SCRIPT_TESTS += tests/tools/test_info.py
