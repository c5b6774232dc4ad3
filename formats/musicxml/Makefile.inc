libinternal_la_SOURCES += \
	formats/musicxml/drum_clefs.c \
	formats/musicxml/drum_clefs.h \
	formats/musicxml/field.c \
	formats/musicxml/field.h \
	formats/musicxml/marks.c \
	formats/musicxml/marks.h \
	formats/musicxml/musicxml.c \
	formats/musicxml/vocabulary.c \
	formats/musicxml/vocabulary.h \
	formats/musicxml/write_attributes.c \
	formats/musicxml/write_barline.c \
	formats/musicxml/write_direction.c \
	formats/musicxml/write_harmony.c \
	formats/musicxml/write_header.c \
	formats/musicxml/write_notations.c \
	formats/musicxml/write_note.c \
	formats/musicxml/write_part.c \
	formats/musicxml/write_score.c \
	formats/musicxml/write_sounds.c \
	formats/musicxml/writer.h
