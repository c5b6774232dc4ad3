libinternal_la_SOURCES += \
	formats/abc/abc.h \
	formats/abc/book.c \
	formats/abc/escapes.c \
	formats/abc/escapes.h \
	formats/abc/read_bars.c \
	formats/abc/read_directives.c \
	formats/abc/read_fields.c \
	formats/abc/read_key.c \
	formats/abc/read_limits.c \
	formats/abc/read_lyrics.c \
	formats/abc/read_macros.c \
	formats/abc/read_marks.c \
	formats/abc/read_measures.c \
	formats/abc/read_music.c \
	formats/abc/read_notes.c \
	formats/abc/read_order.c \
	formats/abc/read_passage.c \
	formats/abc/read_rhythm.c \
	formats/abc/read_staves.c \
	formats/abc/read_tempo.c \
	formats/abc/read_tune.c \
	formats/abc/read_voices.c \
	formats/abc/reader.h \
	formats/abc/scan.h \
	formats/abc/vocabulary.c \
	formats/abc/vocabulary.h \
	formats/abc/write.c \
	formats/abc/write_bars.c \
	formats/abc/write_catalogue.c \
	formats/abc/write_chords.c \
	formats/abc/write_fields.c \
	formats/abc/write_header.c \
	formats/abc/write_lines.c \
	formats/abc/write_lyrics.c \
	formats/abc/write_marks.c \
	formats/abc/write_midi.c \
	formats/abc/write_notes.c \
	formats/abc/write_pieces.c \
	formats/abc/write_pitches.c \
	formats/abc/write_slivers.c \
	formats/abc/write_spill.c \
	formats/abc/write_voices.c \
	formats/abc/writer.h

check_PROGRAMS += tests/check_abc
tests_check_abc_SOURCES = \
	tests/formats/abc/listing.c \
	tests/formats/abc/listing.h \
	tests/formats/abc/test_book.c \
	tests/formats/abc/test_read_fields.c \
	tests/formats/abc/test_read_marks.c \
	tests/formats/abc/test_read_notes.c \
	tests/formats/abc/test_write.c
tests_check_abc_CFLAGS = $(TEST_CFLAGS)
tests_check_abc_LDADD = $(TEST_LIBS)

SCRIPT_TESTS += tests/tools/test_abc_peers.py
