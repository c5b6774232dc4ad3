libinternal_la_SOURCES += \
	formats/musicxml/drums.c \
	formats/musicxml/drums.h \
	formats/musicxml/field.c \
	formats/musicxml/field.h \
	formats/musicxml/layout.c \
	formats/musicxml/layout.h \
	formats/musicxml/marks.c \
	formats/musicxml/marks.h \
	formats/musicxml/musicxml.c \
	formats/musicxml/musicxml.h \
	formats/musicxml/read/attributes.c \
	formats/musicxml/read/barline.c \
	formats/musicxml/read/beams.c \
	formats/musicxml/read/credits.c \
	formats/musicxml/read/direction.c \
	formats/musicxml/read/direction_layout.c \
	formats/musicxml/read/edges.c \
	formats/musicxml/read/harmony.c \
	formats/musicxml/read/header.c \
	formats/musicxml/read/leftovers.c \
	formats/musicxml/read/leftovers.h \
	formats/musicxml/read/lyric.c \
	formats/musicxml/read/measure.c \
	formats/musicxml/read/measure_list.c \
	formats/musicxml/read/movements.c \
	formats/musicxml/read/notations.c \
	formats/musicxml/read/note.c \
	formats/musicxml/read/note_layout.c \
	formats/musicxml/read/page.c \
	formats/musicxml/read/parts.c \
	formats/musicxml/read/reader.c \
	formats/musicxml/read/reader.h \
	formats/musicxml/read/score.c \
	formats/musicxml/read/sound.c \
	formats/musicxml/read/time.c \
	formats/musicxml/shown_name.c \
	formats/musicxml/shown_name.h \
	formats/musicxml/vocabulary.c \
	formats/musicxml/vocabulary.h \
	formats/musicxml/write/attributes.c \
	formats/musicxml/write/barline.c \
	formats/musicxml/write/credits.c \
	formats/musicxml/write/direction.c \
	formats/musicxml/write/divisions.c \
	formats/musicxml/write/harmony.c \
	formats/musicxml/write/header.c \
	formats/musicxml/write/layout.c \
	formats/musicxml/write/marks.c \
	formats/musicxml/write/notations.c \
	formats/musicxml/write/note.c \
	formats/musicxml/write/order.c \
	formats/musicxml/write/page.c \
	formats/musicxml/write/part.c \
	formats/musicxml/write/score.c \
	formats/musicxml/write/sounds.c \
	formats/musicxml/write/writer.h

check_PROGRAMS += tests/check_musicxml
tests_check_musicxml_SOURCES = \
	tests/formats/musicxml/documents.h \
	tests/formats/musicxml/test_layout.c \
	tests/formats/musicxml/test_read.c \
	tests/formats/musicxml/test_round_trip.c \
	tests/formats/musicxml/test_structure.c \
	tests/formats/musicxml/test_write.c
tests_check_musicxml_CFLAGS = $(TEST_CFLAGS)
tests_check_musicxml_LDADD = $(TEST_LIBS)
