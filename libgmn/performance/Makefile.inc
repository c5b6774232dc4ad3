libinternal_la_SOURCES += \
	libgmn/performance/performance.c \
	libgmn/performance/performance.h \
	libgmn/score/instruments.c \
	libgmn/score/instruments.h \
	libgmn/score/names.c \
	libgmn/score/names.h \
	libgmn/score/percussion.c \
	libgmn/score/percussion.h
