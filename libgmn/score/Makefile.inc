libinternal_la_SOURCES += \
	libgmn/score/harmony.c \
	libgmn/score/harmony.h \
	libgmn/score/harmony_parse.c \
	libgmn/score/harmony_tag.c \
	libgmn/score/harmony_text.h \
	libgmn/score/lyric.h \
	libgmn/score/parts.h \
	libgmn/score/pitch.c \
	libgmn/score/pitch.h \
	libgmn/score/score.c \
	libgmn/score/score.h \
	libgmn/score/side.c \
	libgmn/score/signs.h \
	libgmn/score/tag.c \
	libgmn/score/tag.h \
	libgmn/score/tags.def \
	libgmn/score/tags_notation.def \
	libgmn/score/tags_playback.def \
	libgmn/score/tags_standard.def \
	libgmn/score/unused.c \
	libgmn/score/walk.h
