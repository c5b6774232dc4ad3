/* The handlers of the routes. Each sets the request's reply. docs/viewer.md describes them. */
#ifndef TOOLS_VIEW_ROUTES_ROUTES_H
#define TOOLS_VIEW_ROUTES_ROUTES_H

#include "tools/view/request.h"

#include <gmn/info.h>

/* page.c */
void get_page(request *r);
void get_page_file(request *r);
void get_about(request *r);

/* convert.c */
void get_file(request *r);
/* A GMN file of the folder as it is, so that the page can show one that has a mistake. */
void get_typed_text(request *r);
void post_convert(request *r);
void get_picture(request *r);

/* contents.c */
void get_file_list(request *r);
void get_contents(request *r);
void post_contents(request *r);
/* The composer, or else the first creator; NULL if there is none. */
const char *main_creator(const gmn_info *info);

/* outline.c, places.c, timeline.c */
void post_outline(request *r);
void post_places(request *r);
void post_timeline(request *r);

/* find.c */
void get_find(request *r);

static inline double whole_notes(gmn_frac time)
{
    return (double)time.num / (double)time.den;
}

#endif
