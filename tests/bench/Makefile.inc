EXTRA_PROGRAMS = tests/bench/scale
tests_bench_scale_SOURCES = tests/bench/scale.c
MOSTLYCLEANFILES = tests/bench/scale$(EXEEXT)

.PHONY: bench
bench: gconvert$(EXEEXT) tests/bench/scale$(EXEEXT)
	$(LIBTOOL) --mode=execute tests/bench/scale$(EXEEXT) ./gconvert$(EXEEXT)
