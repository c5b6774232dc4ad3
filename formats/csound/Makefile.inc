libinternal_la_SOURCES += \
	formats/csound/band.c \
	formats/csound/csound.h \
	formats/csound/expression.c \
	formats/csound/format.c \
	formats/csound/guess.c \
	formats/csound/header.c \
	formats/csound/include.c \
	formats/csound/layout.c \
	formats/csound/macros.c \
	formats/csound/orchestra.c \
	formats/csound/ramps.c \
	formats/csound/read.c \
	formats/csound/score.h \
	formats/csound/statements.c \
	formats/csound/timeline.c \
	formats/csound/write.c
