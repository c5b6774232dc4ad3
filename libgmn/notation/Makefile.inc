libinternal_la_SOURCES += \
	libgmn/notation/notation.h
