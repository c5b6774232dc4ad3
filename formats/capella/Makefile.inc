libinternal_la_SOURCES += \
	formats/capella/bytes.c \
	formats/capella/bytes.h \
	formats/capella/capella.h \
	formats/capella/export.c \
	formats/capella/export.h \
	formats/capella/export_drawings.c \
	formats/capella/export_events.c \
	formats/capella/export_form.c \
	formats/capella/export_systems.c \
	formats/capella/format.c \
	formats/capella/glyphs.c \
	formats/capella/glyphs.h \
	formats/capella/import.c \
	formats/capella/import.h \
	formats/capella/import_bars.c \
	formats/capella/import_drawings.c \
	formats/capella/import_events.c \
	formats/capella/import_form.c \
	formats/capella/import_groups.c \
	formats/capella/page.c \
	formats/capella/page.h \
	formats/capella/version2.c \
	formats/capella/version3.c \
	formats/capella/version3.h \
	formats/capella/version3_drawings.c \
	formats/capella/xml_names.c \
	formats/capella/xml_names.h \
	formats/capella/xml_read.c \
	formats/capella/xml_write.c

check_PROGRAMS += tests/check_capella
tests_check_capella_SOURCES = \
	tests/formats/capella/heard.c \
	tests/formats/capella/heard.h \
	tests/formats/capella/test_binary.c \
	tests/formats/capella/test_xml.c
tests_check_capella_CFLAGS = $(TEST_CFLAGS)
tests_check_capella_LDADD = $(TEST_LIBS)
