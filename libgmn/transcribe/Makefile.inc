libinternal_la_SOURCES += \
	libgmn/transcribe/bars.c \
	libgmn/transcribe/channels.c \
	libgmn/transcribe/channels.h \
	libgmn/transcribe/clefs.c \
	libgmn/transcribe/draft.c \
	libgmn/transcribe/draft.h \
	libgmn/transcribe/expression.c \
	libgmn/transcribe/features.c \
	libgmn/transcribe/features.h \
	libgmn/transcribe/fitted_spelling.c \
	libgmn/transcribe/fitted_staff.c \
	libgmn/transcribe/fitted_tracked_staff.c \
	libgmn/transcribe/grid.c \
	libgmn/transcribe/grid.h \
	libgmn/transcribe/keys.c \
	libgmn/transcribe/leftovers.c \
	libgmn/transcribe/lyrics.c \
	libgmn/transcribe/network.c \
	libgmn/transcribe/network.h \
	libgmn/transcribe/notate.c \
	libgmn/transcribe/notate.h \
	libgmn/transcribe/offset.c \
	libgmn/transcribe/ornaments.c \
	libgmn/transcribe/parts.c \
	libgmn/transcribe/path.c \
	libgmn/transcribe/path.h \
	libgmn/transcribe/programs.h \
	libgmn/transcribe/quantize.c \
	libgmn/transcribe/settle.c \
	libgmn/transcribe/spelling.c \
	libgmn/transcribe/stages.h \
	libgmn/transcribe/staves.c \
	libgmn/transcribe/swing.c \
	libgmn/transcribe/tempo.c \
	libgmn/transcribe/texts.c \
	libgmn/transcribe/timing.c \
	libgmn/transcribe/transcribe.c \
	libgmn/transcribe/transcribe.h \
	libgmn/transcribe/values.c \
	libgmn/transcribe/voices.c \
	libgmn/transcribe/wishes.c

check_PROGRAMS += tests/check_transcribe
tests_check_transcribe_SOURCES = \
	tests/transcribe/playing.c \
	tests/transcribe/playing.h \
	tests/transcribe/test_layout.c \
	tests/transcribe/test_marks.c \
	tests/transcribe/test_rhythm.c
tests_check_transcribe_CFLAGS = $(TEST_CFLAGS)
tests_check_transcribe_LDADD = $(TEST_LIBS)
