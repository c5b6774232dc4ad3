gmninclude_HEADERS += libgmn/include/gmn/bars.h

libinternal_la_SOURCES += \
	libgmn/api/build.c \
	libgmn/api/compose.c \
	libgmn/api/convert.c \
	libgmn/api/custom.c \
	libgmn/api/custom.h \
	libgmn/api/derive.c \
	libgmn/api/files/detect.c \
	libgmn/api/files/detect.h \
	libgmn/api/files/file_name.c \
	libgmn/api/files/file_name.h \
	libgmn/api/files/gzip.c \
	libgmn/api/files/gzip.h \
	libgmn/api/files/pages.c \
	libgmn/api/files/pages.h \
	libgmn/api/format_name.c \
	libgmn/api/format_name.h \
	libgmn/api/options.c \
	libgmn/api/read.c \
	libgmn/api/reader.h \
	libgmn/api/registry.c \
	libgmn/api/strict.c \
	libgmn/api/strict.h \
	libgmn/api/timed.c \
	libgmn/api/walk/bar_content.c \
	libgmn/api/walk/bar_content.h \
	libgmn/api/walk/element.c \
	libgmn/api/walk/element.h \
	libgmn/api/walk/play.c \
	libgmn/api/walk/visit.c \
	libgmn/api/walk/walk_bars.c \
	libgmn/api/write.c \
	libgmn/api/write.h

check_PROGRAMS += tests/check_api
tests_check_api_SOURCES = \
	examples/barlist_plugin.c \
	tests/api/test_bars.c \
	tests/api/test_calls.c \
	tests/api/test_plugin.c \
	tests/api/test_reader.c \
	tests/api/test_score.c \
	tests/api/test_sharing.c \
	tests/api/test_texts.c
tests_check_api_CFLAGS = $(TEST_CFLAGS)
tests_check_api_LDADD = $(TEST_LIBS)

SCRIPT_TESTS += tests/api/test_guide.py
