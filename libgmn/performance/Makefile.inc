libinternal_la_SOURCES += \
	libgmn/performance/articulation.c \
	libgmn/performance/by_time.c \
	libgmn/performance/by_time.h \
	libgmn/performance/chords.c \
	libgmn/performance/clock.c \
	libgmn/performance/clock.h \
	libgmn/performance/dynamics.c \
	libgmn/performance/exact.h \
	libgmn/performance/exact_play.c \
	libgmn/performance/exact_score.c \
	libgmn/performance/exact_summary.c \
	libgmn/performance/exact_tags.c \
	libgmn/performance/exact_tags.h \
	libgmn/performance/exact_text.c \
	libgmn/performance/figures.c \
	libgmn/performance/form.c \
	libgmn/performance/form.h \
	libgmn/performance/gather.c \
	libgmn/performance/kit.c \
	libgmn/performance/lyrics.c \
	libgmn/performance/messages.c \
	libgmn/performance/notes.c \
	libgmn/performance/ornaments.c \
	libgmn/performance/performance.c \
	libgmn/performance/performance.h \
	libgmn/performance/play.c \
	libgmn/performance/player.h \
	libgmn/performance/route.c \
	libgmn/performance/tempo.c \
	libgmn/performance/timeline.c \
	libgmn/performance/timeline.h \
	libgmn/performance/tuning.c \
	libgmn/performance/unfold.c \
	libgmn/performance/voice.h \
	libgmn/performance/words.c

check_PROGRAMS += tests/check_playback
tests_check_playback_SOURCES = \
	tests/performance/played.c \
	tests/performance/played.h \
	tests/performance/test_expression.c \
	tests/performance/test_form.c \
	tests/performance/test_midi_notes.c \
	tests/performance/test_parts.c
tests_check_playback_CFLAGS = $(TEST_CFLAGS)
tests_check_playback_LDADD = $(TEST_LIBS) $(SMF_LIBS)
