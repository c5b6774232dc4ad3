gmninclude_HEADERS += libgmn/include/gmn/compare.h

libinternal_la_SOURCES += \
	libgmn/compare/align.c \
	libgmn/compare/align.h \
	libgmn/compare/aside.c \
	libgmn/compare/compare.c \
	libgmn/compare/comparing.h \
	libgmn/compare/describe.c \
	libgmn/compare/excuses.c \
	libgmn/compare/excuses.h \
	libgmn/compare/facts.c \
	libgmn/compare/facts.h \
	libgmn/compare/form.c \
	libgmn/compare/header.c \
	libgmn/compare/line_up.c \
	libgmn/compare/marks.c \
	libgmn/compare/match.c \
	libgmn/compare/played_bars.c \
	libgmn/compare/settings.c \
	libgmn/compare/sounded.c \
	libgmn/compare/verify.c \
	libgmn/compare/verify.h \
	libgmn/compare/written.c

check_PROGRAMS += tests/check_compare
tests_check_compare_SOURCES = \
	tests/compare/test_compare.c \
	tests/compare/test_verify.c
tests_check_compare_CFLAGS = $(TEST_CFLAGS)
tests_check_compare_LDADD = $(TEST_LIBS)
