# Builds the fuzzer with clang, apart from the configured builds. scripts/fuzz runs this.
CC = clang
SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
CFLAGS = -std=c11 -O1 -gline-tables-only -ffp-contract=off $(SANITIZERS)
CPPFLAGS := -D_XOPEN_SOURCE=700 -DPACKAGE_VERSION='"fuzz"' -Ilibgmn/include -Ilibgmn -I. \
	$(shell pkg-config --cflags libxml-2.0 minizip)
LDLIBS := $(shell pkg-config --libs libxml-2.0 minizip zlib) -lm

# Tracing comparisons finds the words and magic numbers of a syntax. Elsewhere it only costs time.
FEEDBACK = -fsanitize=fuzzer-no-link
_fuzz/objects/tests/%.o: FEEDBACK =
_fuzz/objects/libgmn/%.o: FEEDBACK += -fno-sanitize-coverage=trace-cmp
# Nor is it worth the time for 64 bits, where nearly all are the sanitizers' checks on pointers.
UNTRACED = -Wl,--wrap=__sanitizer_cov_trace_cmp8,--wrap=__sanitizer_cov_trace_const_cmp8

# Of the search, all that needs no SQLite.
SOURCES := $(shell find libgmn formats tests/fuzz find/entry find/match -name '*.c') \
	find/errors.c find/search/examine.c find/search/hit.c
OBJECTS := $(SOURCES:%.c=_fuzz/objects/%.o)

_fuzz/fuzzer: $(OBJECTS)
	$(CC) $(SANITIZERS) -fsanitize=fuzzer $(UNTRACED) -o $@.new $^ $(LDLIBS) && mv $@.new $@

_fuzz/objects/%.o: %.c
	mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(FEEDBACK) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
