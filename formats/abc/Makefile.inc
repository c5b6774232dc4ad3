libinternal_la_SOURCES += \
	formats/abc/abc.h \
	formats/abc/escapes.c \
	formats/abc/escapes.h \
	formats/abc/read/accompaniment.c \
	formats/abc/read/bars.c \
	formats/abc/read/book.c \
	formats/abc/read/directives.c \
	formats/abc/read/drums.c \
	formats/abc/read/fields/catalogue.c \
	formats/abc/read/fields/fields.c \
	formats/abc/read/fields/key.c \
	formats/abc/read/fields/part_order.c \
	formats/abc/read/fields/properties.c \
	formats/abc/read/fields/tempo.c \
	formats/abc/read/fields/voice_field.c \
	formats/abc/read/limits.c \
	formats/abc/read/lyrics.c \
	formats/abc/read/macros.c \
	formats/abc/read/marks.c \
	formats/abc/read/measures.c \
	formats/abc/read/midi.c \
	formats/abc/read/music.c \
	formats/abc/read/notes.c \
	formats/abc/read/plain_notes.c \
	formats/abc/read/reader.h \
	formats/abc/read/rhythm.c \
	formats/abc/read/scan.h \
	formats/abc/read/slurs.c \
	formats/abc/read/staves.c \
	formats/abc/read/tune.c \
	formats/abc/read/voice.h \
	formats/abc/read/voices.c \
	formats/abc/vocabulary.c \
	formats/abc/vocabulary.h \
	formats/abc/write/accompaniment.c \
	formats/abc/write/bar_lines.c \
	formats/abc/write/bars.c \
	formats/abc/write/catalogue.c \
	formats/abc/write/chord_symbols.c \
	formats/abc/write/drums.c \
	formats/abc/write/extra_voices.c \
	formats/abc/write/fields.c \
	formats/abc/write/header.c \
	formats/abc/write/line_breaks.c \
	formats/abc/write/lyrics.c \
	formats/abc/write/marks.c \
	formats/abc/write/midi.c \
	formats/abc/write/notes.c \
	formats/abc/write/pairs.c \
	formats/abc/write/pitches.c \
	formats/abc/write/segments.c \
	formats/abc/write/short_notes.c \
	formats/abc/write/tempo.c \
	formats/abc/write/tremolos.c \
	formats/abc/write/voices.c \
	formats/abc/write/write.c \
	formats/abc/write/writer.h

check_PROGRAMS += tests/check_abc
tests_check_abc_SOURCES = \
	tests/formats/abc/listing.c \
	tests/formats/abc/listing.h \
	tests/formats/abc/test_book.c \
	tests/formats/abc/test_midi.c \
	tests/formats/abc/test_plain_notes.c \
	tests/formats/abc/test_read_fields.c \
	tests/formats/abc/test_read_marks.c \
	tests/formats/abc/test_read_notes.c \
	tests/formats/abc/test_write.c
tests_check_abc_CFLAGS = $(TEST_CFLAGS)
tests_check_abc_LDADD = $(TEST_LIBS)

SCRIPT_TESTS += tests/tools/test_abc_peers.py
