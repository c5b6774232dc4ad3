AC_INIT([libgmn], [0.1.0])
AC_CONFIG_SRCDIR([libgmn/include/gmn/gmn.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_LN_S
AM_PROG_AR
LT_INIT
LT_LIB_M
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([dlopen], [dl])

PKG_CHECK_MODULES([XML], [libxml-2.0])
AC_ARG_ENABLE([late-libxml2],
    [AS_HELP_STRING([--disable-late-libxml2], [load libxml2 at the start, not when XML is read])])
dnl Only where it lies in the system's own folders, in which dlopen() will find it.
AS_IF([test "$enable_late_libxml2" != no && test "$(echo $XML_LIBS)" = -lxml2], [
    libxml2_file=$($CC -print-file-name=libxml2.so)
    libxml2_soname=$($OBJDUMP -p "$libxml2_file" 2>/dev/null | sed -n 's/^ *SONAME *//p')
    AS_IF([test -n "$libxml2_soname"], [AC_DEFINE_UNQUOTED([LIBXML_SONAME], ["$libxml2_soname"])])])
PKG_CHECK_MODULES([ZIP], [zlib minizip])
PKG_CHECK_MODULES([SMF], [smf], [have_smf=yes], [have_smf=no])
PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])
AM_CONDITIONAL([HAVE_SMF], [test $have_smf = yes])
AM_CONDITIONAL([HAVE_TEST_LIBRARIES], [test $have_smf$have_check = yesyes])

AC_ARG_ENABLE([werror],
    [AS_HELP_STRING([--enable-werror], [treat compiler warnings in the source as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_FILES([Makefile libgmn.pc bridges/smf/libgmn-smf.pc])
AC_OUTPUT
