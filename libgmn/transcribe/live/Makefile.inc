libinternal_la_SOURCES += \
	libgmn/transcribe/live/accents.c \
	libgmn/transcribe/live/approx.h \
	libgmn/transcribe/live/barring.c \
	libgmn/transcribe/live/chords.c \
	libgmn/transcribe/live/classifier.c \
	libgmn/transcribe/live/classifier.h \
	libgmn/transcribe/live/detect.c \
	libgmn/transcribe/live/hints.c \
	libgmn/transcribe/live/hints.h \
	libgmn/transcribe/live/live.c \
	libgmn/transcribe/live/live.h \
	libgmn/transcribe/live/merits.c \
	libgmn/transcribe/live/meter.c \
	libgmn/transcribe/live/meter.h \
	libgmn/transcribe/live/model.h \
	libgmn/transcribe/live/reading.c \
	libgmn/transcribe/live/reading.h \
	libgmn/transcribe/live/section.c \
	libgmn/transcribe/live/section.h \
	libgmn/transcribe/live/series.c \
	libgmn/transcribe/live/tables.c \
	libgmn/transcribe/live/touch.c \
	libgmn/transcribe/live/tracker.c \
	libgmn/transcribe/live/tracker.h \
	libgmn/transcribe/live/values.c \
	libgmn/transcribe/live/work.h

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
