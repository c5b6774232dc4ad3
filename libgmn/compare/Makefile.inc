gmninclude_HEADERS += libgmn/include/gmn/compare.h

libinternal_la_SOURCES += \
	libgmn/compare/align.c \
	libgmn/compare/align.h \
	libgmn/compare/aside.c \
	libgmn/compare/compare.c \
	libgmn/compare/comparing.h \
	libgmn/compare/describe.c \
	libgmn/compare/excuses.c \
	libgmn/compare/excuses.h \
	libgmn/compare/facts.c \
	libgmn/compare/facts.h \
	libgmn/compare/line_up.c \
	libgmn/compare/marks.c \
	libgmn/compare/match.c \
	libgmn/compare/played_bars.c \
	libgmn/compare/settings.c \
	libgmn/compare/sounded.c \
	libgmn/compare/verify.c \
	libgmn/compare/verify.h \
	libgmn/compare/written.c
