libinternal_la_SOURCES += \
	libgmn/transcribe/draft.h \
	libgmn/transcribe/transcribe.h
