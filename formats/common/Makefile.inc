libinternal_la_SOURCES += \
	formats/common/container.c \
	formats/common/container.h \
	formats/common/value_names.c \
	formats/common/value_names.h \
	formats/common/xml_entities.c \
	formats/common/xml_entities.h \
	formats/common/xml_in.c \
	formats/common/xml_in.h \
	formats/common/xml_node.c \
	formats/common/xml_out.c \
	formats/common/xml_out.h \
	formats/common/xml_probe.c \
	formats/common/xml_text.c \
	formats/common/xml_text.h \
	formats/common/xml_unused.c \
	formats/common/zip.c \
	formats/common/zip.h \
	formats/common/zip_write.c

check_PROGRAMS += tests/check_common
tests_check_common_SOURCES = \
	tests/formats/common/test_container.c \
	tests/formats/common/test_xml.c
tests_check_common_CFLAGS = $(TEST_CFLAGS)
tests_check_common_LDADD = $(TEST_LIBS)
