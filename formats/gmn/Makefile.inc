gmninclude_HEADERS += libgmn/include/gmn/parser.h

libinternal_la_SOURCES += \
	formats/gmn/format.c \
	formats/gmn/guido.h \
	formats/gmn/parse.c \
	formats/gmn/parser_kit.c \
	formats/gmn/read.c \
	formats/gmn/scan.c \
	formats/gmn/scan_event.c \
	formats/gmn/scan_tag.c \
	formats/gmn/syntax.h \
	formats/gmn/upgrade.h \
	formats/gmn/upgrade_score.c \
	formats/gmn/upgrade_sign.c \
	formats/gmn/upgrade_tag.c \
	formats/gmn/write.c \
	formats/gmn/write_text.c

check_PROGRAMS += tests/check_gmn
tests_check_gmn_SOURCES = \
	tests/formats/gmn/test_dialects.c \
	tests/formats/gmn/test_parser_kit.c \
	tests/formats/gmn/test_read.c \
	tests/formats/gmn/test_write.c
tests_check_gmn_CFLAGS = $(TEST_CFLAGS)
tests_check_gmn_LDADD = $(TEST_LIBS)
