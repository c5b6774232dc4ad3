bin_PROGRAMS += gmndiff
gmndiff_SOURCES = $(TOOL_SOURCES) \
	tools/diff/main.c \
	tools/diff/print.c \
	tools/diff/print.h
gmndiff_LDADD = libgmn.la

SCRIPT_TESTS += tests/tools/test_diff.py
