gmninclude_HEADERS += libgmn/include/gmn/parser.h

libinternal_la_SOURCES += \
	formats/gmn/format.c \
	formats/gmn/guido.h \
	formats/gmn/parse.c \
	formats/gmn/parser_kit.c \
	formats/gmn/read.c \
	formats/gmn/scan.c \
	formats/gmn/scan_event.c \
	formats/gmn/scan_tag.c \
	formats/gmn/syntax.h \
	formats/gmn/upgrade.h \
	formats/gmn/upgrade_score.c \
	formats/gmn/upgrade_tag.c \
	formats/gmn/write.c \
	formats/gmn/write_text.c
