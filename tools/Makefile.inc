bin_PROGRAMS += gconvert
gconvert_SOURCES = tools/gconvert.c
gconvert_LDADD = libgmn.la
