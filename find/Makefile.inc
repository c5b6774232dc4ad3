if HAVE_SQLITE
lib_LTLIBRARIES += libgmn-find.la
pkgconfig_DATA += find/libgmn-find.pc
gmninclude_HEADERS += libgmn/include/gmn/find.h
libgmn_find_la_SOURCES = \
	find/collection/file_list.c \
	find/collection/file_list.h \
	find/collection/read_files.c \
	find/collection/read_files.h \
	find/entry/buffer.c \
	find/entry/buffer.h \
	find/entry/entry.c \
	find/entry/entry.h \
	find/entry/from_score.c \
	find/entry/from_score.h \
	find/entry/lengths.c \
	find/entry/lengths.h \
	find/entry/utf8.h \
	find/entry/words.c \
	find/entry/words.h \
	find/errors.c \
	find/errors.h \
	find/finder.c \
	find/index/database.c \
	find/index/database.h \
	find/index/make_index.c \
	find/index/make_index.h \
	find/match/align.c \
	find/match/align.h \
	find/match/kernel_loops.h \
	find/match/kernels.h \
	find/match/kernels_avx2.c \
	find/match/kernels_portable.c \
	find/match/matcher.c \
	find/match/matcher.h \
	find/match/query.h \
	find/match/query_from_score.c \
	find/match/query_from_score.h \
	find/match/read_query.c \
	find/match/read_query.h \
	find/match/rough.c \
	find/match/rough.h \
	find/match/weights.h \
	find/search/examine.c \
	find/search/examine.h \
	find/search/hit.c \
	find/search/hit.h \
	find/search/search.h \
	find/search/search_files.c \
	find/search/search_index.c \
	find/search/shortlist.c \
	find/search/shortlist.h
libgmn_find_la_CFLAGS = $(AM_CFLAGS) $(SQLITE_CFLAGS)
libgmn_find_la_LIBADD = libgmn.la $(SQLITE_LIBS) $(LIBM)
libgmn_find_la_LDFLAGS = -version-info 0:0:0 -no-undefined -export-symbols-regex '^gmn_'

bin_PROGRAMS += gmnfind
gmnfind_SOURCES = $(TOOL_SOURCES) \
	tools/find/main.c \
	tools/find/output.c \
	tools/find/output.h
gmnfind_LDADD = libgmn-find.la libgmn.la

if !CROSS_COMPILING
man1_MANS += gmnfind.1
endif
CLEANFILES += gmnfind.1
dist_completion_DATA = tools/find/completion/gmnfind

gmnfind.1: gmnfind$(EXEEXT) tools/manual.awk
	$(AM_V_GEN)./gmnfind$(EXEEXT) --help | $(MAKE_MANUAL) -v name=gmnfind \
		-v summary='find a melody in a collection of scores' -v see_also='gconvert(1), gmnview(1)' >$@

# The test holds libgmn's internals, so it takes the sources and not the library.
check_PROGRAMS += tests/check_find
tests_check_find_SOURCES = \
	$(libgmn_find_la_SOURCES) \
	tests/find/test_finder.c \
	tests/find/test_matching.c \
	tests/fuzz/index_entry.c \
	tests/fuzz/index_entry.h \
	tests/robust/failing_malloc.c
tests_check_find_CFLAGS = $(TEST_CFLAGS) $(SQLITE_CFLAGS)
tests_check_find_LDADD = $(TEST_LIBS) $(SQLITE_LIBS)
SCRIPT_TESTS += tests/tools/test_find.py tests/tools/test_find_index.py
endif
