libinternal_la_SOURCES += \
	libgmn/api/file.c \
	libgmn/api/file.h \
	libgmn/api/options.c \
	libgmn/api/read.c \
	libgmn/api/registry.c \
	libgmn/api/registry.h \
	libgmn/api/write.c
