libinternal_la_SOURCES += \
	libgmn/core/arena.c \
	libgmn/core/arena.h \
	libgmn/core/base.h \
	libgmn/core/buf.c \
	libgmn/core/buf.h \
	libgmn/core/context.c \
	libgmn/core/context.h \
	libgmn/core/diagnostic.c \
	libgmn/core/diagnostic.h \
	libgmn/core/files/encoding.c \
	libgmn/core/files/encoding.h \
	libgmn/core/files/file.c \
	libgmn/core/files/file.h \
	libgmn/core/files/store.c \
	libgmn/core/files/store.h \
	libgmn/core/format.h \
	libgmn/core/frac.c \
	libgmn/core/frac.h \
	libgmn/core/limits.c \
	libgmn/core/limits.h \
	libgmn/core/loss.c \
	libgmn/core/loss.h \
	libgmn/core/map.c \
	libgmn/core/map.h \
	libgmn/core/option.c \
	libgmn/core/option.h \
	libgmn/core/sort.c \
	libgmn/core/sort.h \
	libgmn/core/text.c \
	libgmn/core/text.h

check_PROGRAMS += tests/check_core
tests_check_core_SOURCES = \
	tests/core/test_containers.c \
	tests/core/test_context.c \
	tests/core/test_frac.c \
	tests/core/test_text.c
tests_check_core_CFLAGS = $(TEST_CFLAGS)
tests_check_core_LDADD = $(TEST_LIBS)
