TOOL_SOURCES = \
	tools/common/command_line.c \
	tools/common/command_line.h \
	tools/common/hash_set.c \
	tools/common/hash_set.h \
	tools/common/json.c \
	tools/common/json.h \
	tools/common/memory.c \
	tools/common/memory.h \
	tools/common/messages.c \
	tools/common/messages.h \
	tools/common/option_help.c \
	tools/common/option_help.h \
	tools/common/paths.c \
	tools/common/paths.h \
	tools/common/plugins.c \
	tools/common/plugins.h \
	tools/common/suggest.c \
	tools/common/suggest.h \
	tools/common/utf8.c \
	tools/common/utf8.h

bin_PROGRAMS += gconvert
gconvert_SOURCES = $(TOOL_SOURCES) \
	tools/convert/allocator.c \
	tools/convert/allocator.h \
	tools/convert/batch/batch.c \
	tools/convert/batch/job.c \
	tools/convert/batch/job.h \
	tools/convert/batch/names.c \
	tools/convert/batch/names.h \
	tools/convert/batch/progress.c \
	tools/convert/batch/progress.h \
	tools/convert/commands.h \
	tools/convert/compose.c \
	tools/convert/compose.h \
	tools/convert/help.c \
	tools/convert/info.c \
	tools/convert/inputs.c \
	tools/convert/inputs.h \
	tools/convert/main.c \
	tools/convert/message_list.c \
	tools/convert/message_list.h \
	tools/convert/options.c \
	tools/convert/options.h \
	tools/convert/protected.c \
	tools/convert/protected.h \
	tools/convert/rendering.c \
	tools/convert/rendering.h \
	tools/convert/report.c \
	tools/convert/report.h \
	tools/convert/sha256.c \
	tools/convert/sha256.h \
	tools/convert/single.c
gconvert_LDADD = libgmn-render.la libgmn.la

SCRIPT_TESTS += tests/tools/test_batch.py tests/tools/test_single.py \
	tests/tools/test_limits.py tests/tools/test_ordinary.py
SCRIPT_TESTS += tests/tools/test_docs.py tests/tools/test_files.py tests/tools/test_promised.py
SCRIPT_TESTS += tests/tools/test_warnings.py
SCRIPT_TESTS += tests/tools/test_no_data_loss.py tests/tools/test_output_names.py \
	tests/tools/test_text_safety.py
EXTRA_DIST += tests/tools/harness.py tests/tools/promised.txt

if !CROSS_COMPILING
man1_MANS = gconvert.1 gmndiff.1
endif
CLEANFILES = gconvert.1 gmndiff.1
MAKE_MANUAL = $(AWK) -f $(srcdir)/tools/manual.awk -v version=$(PACKAGE_VERSION)

gconvert.1: gconvert$(EXEEXT) tools/manual.awk
	$(AM_V_GEN)./gconvert$(EXEEXT) --help | $(MAKE_MANUAL) -v name=gconvert \
		-v summary='convert music between notation formats' \
		-v see_also='gmndiff(1), gmnfind(1), gmnview(1). Under a name such as gmn2midi or abc2gmn its formats are preset.' >$@

gmndiff.1: gmndiff$(EXEEXT) tools/manual.awk
	$(AM_V_GEN)./gmndiff$(EXEEXT) --help | $(MAKE_MANUAL) -v name=gmndiff \
		-v summary='compare two scores as music' -v see_also='gconvert(1)' >$@

completiondir = $(datadir)/bash-completion/completions
EXTRA_DIST += tools/gconvert.bash tools/manual.awk

# gconvert takes its formats from the name that it is run under. A word such as abc gives gmn2abc
# and abc2gmn. For a format that goes one way only, give the whole name.
ALIAS_WORDS = midi xml abc csound cap kern mei gmn2ly mscz2gmn
ALIASES = `for word in $(ALIAS_WORDS); do \
	case $$word in *2*) echo $$word ;; *) echo gmn2$$word $${word}2gmn ;; esac; done`

install-exec-hook:
	cd '$(DESTDIR)$(bindir)' && for name in $(ALIASES); do \
		rm -f $$name$(EXEEXT) && $(LN_S) gconvert$(EXEEXT) $$name$(EXEEXT) || exit; done

install-data-hook:
	test -z '$(man1_MANS)' || { cd '$(DESTDIR)$(man1dir)' && for name in $(ALIASES); do \
		rm -f $$name.1 && $(LN_S) gconvert.1 $$name.1 || exit; done; }
	$(MKDIR_P) '$(DESTDIR)$(completiondir)'
	$(INSTALL_DATA) $(srcdir)/tools/gconvert.bash '$(DESTDIR)$(completiondir)/gconvert'
	cd '$(DESTDIR)$(completiondir)' && for name in gmndiff $(ALIASES); do \
		rm -f $$name && $(LN_S) gconvert $$name || exit; done

uninstall-hook:
	for name in gconvert gmndiff $(ALIASES); do \
		rm -f '$(DESTDIR)$(bindir)'/$$name$(EXEEXT) '$(DESTDIR)$(man1dir)'/$$name.1 \
			'$(DESTDIR)$(completiondir)'/$$name; done
