libinternal_la_SOURCES += \
	libgmn/api/convert.c \
	libgmn/api/file.c \
	libgmn/api/file.h \
	libgmn/api/gzip.c \
	libgmn/api/gzip.h \
	libgmn/api/options.c \
	libgmn/api/read.c \
	libgmn/api/reader.h \
	libgmn/api/registry.c \
	libgmn/api/registry.h \
	libgmn/api/store.c \
	libgmn/api/write.c \
	libgmn/api/write.h
