if HAVE_SMF
lib_LTLIBRARIES += libgmn-smf.la
pkgconfig_DATA += bridges/smf/libgmn-smf.pc
gmninclude_HEADERS += libgmn/include/gmn/smf.h
libgmn_smf_la_SOURCES = bridges/smf/bridge.h bridges/smf/from_smf.c bridges/smf/to_smf.c
libgmn_smf_la_CFLAGS = $(AM_CFLAGS) $(SMF_CFLAGS)
libgmn_smf_la_LIBADD = libgmn.la $(SMF_LIBS)
libgmn_smf_la_LDFLAGS = -version-info 0:0:0 -no-undefined

noinst_PROGRAMS += examples/smf_transpose
examples_smf_transpose_SOURCES = examples/smf_transpose.c
examples_smf_transpose_CFLAGS = $(AM_CFLAGS) $(SMF_CFLAGS)
examples_smf_transpose_LDADD = libgmn-smf.la libgmn.la $(SMF_LIBS)

# The test holds libgmn's internals, so it takes the bridge's sources and not the library.
check_PROGRAMS += tests/check_smf
tests_check_smf_SOURCES = \
	$(libgmn_smf_la_SOURCES) \
	tests/bridges/test_smf.c \
	tests/formats/midi/files.c
tests_check_smf_CFLAGS = $(TEST_CFLAGS)
tests_check_smf_LDADD = $(TEST_LIBS) $(SMF_LIBS)
EXTRA_tests_check_smf_DEPENDENCIES = examples/smf_transpose$(EXEEXT)
endif
