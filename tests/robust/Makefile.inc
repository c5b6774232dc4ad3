check_PROGRAMS += tests/check_robust
tests_check_robust_SOURCES = \
	tests/fuzz/exercise.c \
	tests/fuzz/exercise.h \
	tests/robust/failing_malloc.c \
	tests/robust/failing_malloc.h \
	tests/robust/random_score.c \
	tests/robust/random_score.h \
	tests/robust/test_findings.c \
	tests/robust/test_no_memory.c \
	tests/robust/test_random_scores.c \
	tests/robust/test_truncation.c
tests_check_robust_CFLAGS = $(TEST_CFLAGS)
tests_check_robust_LDADD = $(TEST_LIBS)

EXTRA_DIST += tests/coverage.py tests/fuzz/fuzzer.mk tests/fuzz/mutate.c tests/fuzz/target.c
