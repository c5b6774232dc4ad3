libinternal_la_SOURCES += \
	libgmn/performance/performance.c \
	libgmn/performance/performance.h
