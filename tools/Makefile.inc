TOOL_SOURCES = \
	tools/common/json.c \
	tools/common/json.h \
	tools/common/memory.c \
	tools/common/memory.h \
	tools/common/messages.c \
	tools/common/messages.h \
	tools/common/plugins.c \
	tools/common/plugins.h \
	tools/common/suggest.c \
	tools/common/suggest.h

bin_PROGRAMS += gconvert
gconvert_SOURCES = $(TOOL_SOURCES) \
	tools/convert/batch.c \
	tools/convert/commands.h \
	tools/convert/help.c \
	tools/convert/inputs.c \
	tools/convert/inputs.h \
	tools/convert/job.c \
	tools/convert/job.h \
	tools/convert/main.c \
	tools/convert/names.c \
	tools/convert/names.h \
	tools/convert/paths.c \
	tools/convert/paths.h \
	tools/convert/progress.c \
	tools/convert/progress.h \
	tools/convert/report.c \
	tools/convert/report.h \
	tools/convert/request.c \
	tools/convert/request.h \
	tools/convert/sha256.c \
	tools/convert/sha256.h \
	tools/convert/single.c
gconvert_LDADD = libgmn.la

SCRIPT_TESTS += tests/tools/test_batch.py tests/tools/test_single.py
EXTRA_DIST += tests/tools/harness.py
