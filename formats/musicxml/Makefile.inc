libinternal_la_SOURCES += \
	formats/musicxml/drums.c \
	formats/musicxml/drums.h \
	formats/musicxml/field.c \
	formats/musicxml/field.h \
	formats/musicxml/marks.c \
	formats/musicxml/marks.h \
	formats/musicxml/musicxml.c \
	formats/musicxml/musicxml.h \
	formats/musicxml/read_attributes.c \
	formats/musicxml/read_barline.c \
	formats/musicxml/read_beams.c \
	formats/musicxml/read_direction.c \
	formats/musicxml/read_edges.c \
	formats/musicxml/read_harmony.c \
	formats/musicxml/read_header.c \
	formats/musicxml/read_lyric.c \
	formats/musicxml/read_measure.c \
	formats/musicxml/read_notations.c \
	formats/musicxml/read_note.c \
	formats/musicxml/read_parts.c \
	formats/musicxml/read_score.c \
	formats/musicxml/read_sound.c \
	formats/musicxml/reader.h \
	formats/musicxml/vocabulary.c \
	formats/musicxml/vocabulary.h \
	formats/musicxml/write_attributes.c \
	formats/musicxml/write_barline.c \
	formats/musicxml/write_direction.c \
	formats/musicxml/write_divisions.c \
	formats/musicxml/write_harmony.c \
	formats/musicxml/write_header.c \
	formats/musicxml/write_marks.c \
	formats/musicxml/write_notations.c \
	formats/musicxml/write_note.c \
	formats/musicxml/write_part.c \
	formats/musicxml/write_score.c \
	formats/musicxml/write_sounds.c \
	formats/musicxml/writer.h

check_PROGRAMS += tests/check_musicxml
tests_check_musicxml_SOURCES = \
	tests/formats/musicxml/documents.h \
	tests/formats/musicxml/test_read.c \
	tests/formats/musicxml/test_round_trip.c \
	tests/formats/musicxml/test_write.c
tests_check_musicxml_CFLAGS = $(TEST_CFLAGS)
tests_check_musicxml_LDADD = $(TEST_LIBS)
