libinternal_la_SOURCES += \
	libgmn/score/clef.c \
	libgmn/score/harmony.c \
	libgmn/score/harmony.h \
	libgmn/score/harmony_parse.c \
	libgmn/score/harmony_tag.c \
	libgmn/score/harmony_text.h \
	libgmn/score/instruments.c \
	libgmn/score/instruments.h \
	libgmn/score/key.c \
	libgmn/score/link.c \
	libgmn/score/lyric.c \
	libgmn/score/lyric.h \
	libgmn/score/meter.c \
	libgmn/score/names.c \
	libgmn/score/names.h \
	libgmn/score/parts.c \
	libgmn/score/parts.h \
	libgmn/score/percussion.c \
	libgmn/score/percussion.h \
	libgmn/score/pitch.c \
	libgmn/score/pitch.h \
	libgmn/score/plain.c \
	libgmn/score/plain_names.c \
	libgmn/score/plain_names.h \
	libgmn/score/real_time.c \
	libgmn/score/real_time.h \
	libgmn/score/score.c \
	libgmn/score/score.h \
	libgmn/score/side.c \
	libgmn/score/signs.c \
	libgmn/score/signs.h \
	libgmn/score/stride.h \
	libgmn/score/tag.c \
	libgmn/score/tag.h \
	libgmn/score/tags.def \
	libgmn/score/tags_notation.def \
	libgmn/score/tags_playback.def \
	libgmn/score/tags_standard.def \
	libgmn/score/tempo.c \
	libgmn/score/tempo_words.c \
	libgmn/score/tempo_words.h \
	libgmn/score/ties.c \
	libgmn/score/ties.h \
	libgmn/score/unused.c \
	libgmn/score/walk.c \
	libgmn/score/walk.h

check_PROGRAMS += tests/check_score
tests_check_score_SOURCES = \
	tests/score/test_harmony.c \
	tests/score/test_instruments.c \
	tests/score/test_plain_names.c \
	tests/score/test_signs.c \
	tests/score/test_stride.c \
	tests/score/test_walk.c
tests_check_score_CFLAGS = $(TEST_CFLAGS)
tests_check_score_LDADD = $(TEST_LIBS)
