libinternal_la_SOURCES += \
	libgmn/notation/accidentals.c \
	libgmn/notation/bar_repeats.c \
	libgmn/notation/beams.c \
	libgmn/notation/beats.c \
	libgmn/notation/beats.h \
	libgmn/notation/drums.c \
	libgmn/notation/drums.h \
	libgmn/notation/measures.c \
	libgmn/notation/movements.c \
	libgmn/notation/notation.c \
	libgmn/notation/notation.h \
	libgmn/notation/page/breaks.c \
	libgmn/notation/page/credits.c \
	libgmn/notation/page/gaps.c \
	libgmn/notation/page/heights.c \
	libgmn/notation/page/page.h \
	libgmn/notation/page/size.c \
	libgmn/notation/page/spaces.c \
	libgmn/notation/passes.h \
	libgmn/notation/read/direction_voices.c \
	libgmn/notation/read/direction_voices.h \
	libgmn/notation/read/emit.h \
	libgmn/notation/read/emit_event.c \
	libgmn/notation/read/emit_voice.c \
	libgmn/notation/read/engine.c \
	libgmn/notation/read/engine.h \
	libgmn/notation/read/plan.c \
	libgmn/notation/read/plan_beams.c \
	libgmn/notation/read/plan_lyrics.c \
	libgmn/notation/read/ranges.c \
	libgmn/notation/read/stems.c \
	libgmn/notation/read/stems.h \
	libgmn/notation/read/to_score.c \
	libgmn/notation/rhythm.c \
	libgmn/notation/staff_signs.c \
	libgmn/notation/staves.c \
	libgmn/notation/staves.h \
	libgmn/notation/transpose.c \
	libgmn/notation/tuplets.c \
	libgmn/notation/values.c \
	libgmn/notation/voice_features.c \
	libgmn/notation/voice_features.h \
	libgmn/notation/voices.c \
	libgmn/notation/write/bar_numbers.c \
	libgmn/notation/write/bar_numbers.h \
	libgmn/notation/write/barring.c \
	libgmn/notation/write/collect.c \
	libgmn/notation/write/collect.h \
	libgmn/notation/write/collect_event.c \
	libgmn/notation/write/directions.c \
	libgmn/notation/write/from_score.c \
	libgmn/notation/write/generated_marks.c \
	libgmn/notation/write/generated_marks.h \
	libgmn/notation/write/losses.h \
	libgmn/notation/write/own_bars.c \
	libgmn/notation/write/own_bars.h \
	libgmn/notation/write/silent_staves.c \
	libgmn/notation/write/silent_staves.h \
	libgmn/notation/write/tremolo.c \
	libgmn/notation/write/tremolo.h \
	libgmn/notation/write/voice_ties.c \
	libgmn/notation/write/voice_ties.h

check_PROGRAMS += tests/check_notation
tests_check_notation_SOURCES = \
	tests/notation/test_from_score.c \
	tests/notation/test_structure.c \
	tests/notation/test_to_score.c \
	tests/notation/test_voice_ties.c
tests_check_notation_CFLAGS = $(TEST_CFLAGS)
tests_check_notation_LDADD = $(TEST_LIBS)
