libinternal_la_SOURCES += \
	libgmn/transcribe/live/approx.h \
	libgmn/transcribe/live/beat/barring.c \
	libgmn/transcribe/live/beat/evidence.c \
	libgmn/transcribe/live/beat/meter.c \
	libgmn/transcribe/live/beat/meter.h \
	libgmn/transcribe/live/beat/pace.h \
	libgmn/transcribe/live/beat/reading.c \
	libgmn/transcribe/live/beat/reading.h \
	libgmn/transcribe/live/beat/tracker.c \
	libgmn/transcribe/live/beat/tracker.h \
	libgmn/transcribe/live/classifier.c \
	libgmn/transcribe/live/classifier.h \
	libgmn/transcribe/live/hints.c \
	libgmn/transcribe/live/hints.h \
	libgmn/transcribe/live/live.c \
	libgmn/transcribe/live/live.h \
	libgmn/transcribe/live/model.h \
	libgmn/transcribe/live/notes/accents.c \
	libgmn/transcribe/live/notes/choices.c \
	libgmn/transcribe/live/notes/choices.h \
	libgmn/transcribe/live/notes/chords.c \
	libgmn/transcribe/live/notes/doubts.c \
	libgmn/transcribe/live/notes/drums.c \
	libgmn/transcribe/live/notes/hands.c \
	libgmn/transcribe/live/notes/leeway.c \
	libgmn/transcribe/live/notes/outer_voices.c \
	libgmn/transcribe/live/notes/tonality.c \
	libgmn/transcribe/live/notes/touch.c \
	libgmn/transcribe/live/notes/values.c \
	libgmn/transcribe/live/recording.h \
	libgmn/transcribe/live/section.c \
	libgmn/transcribe/live/section.h \
	libgmn/transcribe/live/series.c \
	libgmn/transcribe/live/tuplets.c

check_PROGRAMS += tests/check_live
tests_check_live_SOURCES = \
	tests/transcribe/live/rubato.c \
	tests/transcribe/live/rubato.h \
	tests/transcribe/live/test_beat.c \
	tests/transcribe/live/test_hints.c \
	tests/transcribe/playing.c \
	tests/transcribe/playing.h
tests_check_live_CFLAGS = $(TEST_CFLAGS)
tests_check_live_LDADD = $(TEST_LIBS)
