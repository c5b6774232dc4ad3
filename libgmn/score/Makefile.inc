libinternal_la_SOURCES += \
	libgmn/score/copy.c \
	libgmn/score/copy.h \
	libgmn/score/harmony/harmony.c \
	libgmn/score/harmony/harmony.h \
	libgmn/score/harmony/parse.c \
	libgmn/score/harmony/tag.c \
	libgmn/score/harmony/text.h \
	libgmn/score/layout/color.c \
	libgmn/score/layout/layout.h \
	libgmn/score/layout/length.c \
	libgmn/score/layout/position.c \
	libgmn/score/link.c \
	libgmn/score/lyric.c \
	libgmn/score/lyric.h \
	libgmn/score/names/instruments.c \
	libgmn/score/names/instruments.h \
	libgmn/score/names/percussion.c \
	libgmn/score/names/percussion.h \
	libgmn/score/names/pitch_names.c \
	libgmn/score/names/pitch_names.h \
	libgmn/score/names/tag_nouns.c \
	libgmn/score/names/tag_nouns.h \
	libgmn/score/names/words.c \
	libgmn/score/names/words.h \
	libgmn/score/params.c \
	libgmn/score/params.h \
	libgmn/score/parts.c \
	libgmn/score/parts.h \
	libgmn/score/pitch.c \
	libgmn/score/pitch.h \
	libgmn/score/score.c \
	libgmn/score/score.h \
	libgmn/score/side.c \
	libgmn/score/signs/clef.c \
	libgmn/score/signs/dynamics.c \
	libgmn/score/signs/dynamics.h \
	libgmn/score/signs/key.c \
	libgmn/score/signs/meter.c \
	libgmn/score/signs/ornament.c \
	libgmn/score/signs/ornament.h \
	libgmn/score/signs/playing_words.c \
	libgmn/score/signs/playing_words.h \
	libgmn/score/signs/signs.c \
	libgmn/score/signs/signs.h \
	libgmn/score/signs/tempo.c \
	libgmn/score/signs/tempo_words.c \
	libgmn/score/signs/tempo_words.h \
	libgmn/score/tag.c \
	libgmn/score/tag.h \
	libgmn/score/tag_map.c \
	libgmn/score/tag_map.h \
	libgmn/score/tags.def \
	libgmn/score/tags/exact.def \
	libgmn/score/tags/notation.def \
	libgmn/score/tags/params.def \
	libgmn/score/tags/standard.def \
	libgmn/score/ties.c \
	libgmn/score/ties.h \
	libgmn/score/unused.c \
	libgmn/score/walk/fast_walk.h \
	libgmn/score/walk/plain.c \
	libgmn/score/walk/real_time.c \
	libgmn/score/walk/real_time.h \
	libgmn/score/walk/walk.c \
	libgmn/score/walk/walk.h

check_PROGRAMS += tests/check_score
tests_check_score_SOURCES = \
	tests/score/test_fast_walk.c \
	tests/score/test_harmony.c \
	tests/score/test_instruments.c \
	tests/score/test_plain_names.c \
	tests/score/test_signs.c \
	tests/score/test_tag_table.c \
	tests/score/test_unused.c \
	tests/score/test_walk.c
tests_check_score_CFLAGS = $(TEST_CFLAGS)
tests_check_score_LDADD = $(TEST_LIBS)
