EXTRA_PROGRAMS = tests/bench/cost tests/bench/scale
tests_bench_cost_SOURCES = tests/bench/cost.c
tests_bench_scale_SOURCES = tests/bench/scale.c
MOSTLYCLEANFILES = tests/bench/cost$(EXEEXT) tests/bench/scale$(EXEEXT)
EXTRA_DIST += tests/bench/growth.py

.PHONY: bench bench-growth bench-scale
bench:
	$(MAKE) $(AM_MAKEFLAGS) -j1 -k bench-scale bench-growth

bench-scale: gconvert$(EXEEXT) tests/bench/scale$(EXEEXT)
	$(LIBTOOL) --mode=execute tests/bench/scale$(EXEEXT) ./gconvert$(EXEEXT)

bench-growth: gconvert$(EXEEXT) tests/bench/cost$(EXEEXT)
	$(LIBTOOL) --mode=execute python3 -B $(srcdir)/tests/bench/growth.py tests/bench/cost$(EXEEXT) ./gconvert$(EXEEXT)
