libinternal_la_SOURCES += \
	libgmn/notation/accidentals.c \
	libgmn/notation/barring.c \
	libgmn/notation/beams.c \
	libgmn/notation/beats.c \
	libgmn/notation/beats.h \
	libgmn/notation/collect.c \
	libgmn/notation/collect.h \
	libgmn/notation/collect_event.c \
	libgmn/notation/directions.c \
	libgmn/notation/duties.c \
	libgmn/notation/duties.h \
	libgmn/notation/emit.h \
	libgmn/notation/emit_event.c \
	libgmn/notation/emit_voice.c \
	libgmn/notation/engine.c \
	libgmn/notation/engine.h \
	libgmn/notation/from_score.c \
	libgmn/notation/made.c \
	libgmn/notation/made.h \
	libgmn/notation/measures.c \
	libgmn/notation/notation.c \
	libgmn/notation/notation.h \
	libgmn/notation/numbers.c \
	libgmn/notation/numbers.h \
	libgmn/notation/passes.h \
	libgmn/notation/plan.c \
	libgmn/notation/plan_beams.c \
	libgmn/notation/plan_lyrics.c \
	libgmn/notation/rhythm.c \
	libgmn/notation/staves.c \
	libgmn/notation/staves.h \
	libgmn/notation/stems.c \
	libgmn/notation/survey.c \
	libgmn/notation/survey.h \
	libgmn/notation/to_score.c \
	libgmn/notation/transpose.c \
	libgmn/notation/tuplets.c \
	libgmn/notation/voices.c

check_PROGRAMS += tests/check_notation
tests_check_notation_SOURCES = \
	tests/notation/test_from_score.c \
	tests/notation/test_to_score.c
tests_check_notation_CFLAGS = $(TEST_CFLAGS)
tests_check_notation_LDADD = $(TEST_LIBS)
