/* Writing indented XML. Any text is safe: it is escaped, and what XML cannot hold is reported. */
#ifndef GMN_FORMATS_COMMON_XML_OUT_H
#define GMN_FORMATS_COMMON_XML_OUT_H

#include "core/buf.h"

enum { GMN_XML_DEEPEST = 16 };

typedef struct {
    gmn_buf *buf; /* `gmn_xml_out out = { .buf = buf }` is ready */
    size_t depth;
    bool in_tag, in_text;
    struct gmn_xml_level {
        const char *name;
        size_t length, start;
        bool parent_in_tag;
    } levels[GMN_XML_DEEPEST];
} gmn_xml_out;

/* Starts the document: the declaration, and the rest of a DOCTYPE unless that is NULL. */
void gmn_xml_put_prolog(gmn_xml_out *out, const char *doctype);

void gmn_xml_open_sized(gmn_xml_out *out, const char *name, size_t length);
/* Opens an element. Its attributes come next, then its text or children. */
static inline void gmn_xml_open(gmn_xml_out *out, const char *name)
{
    gmn_xml_open_sized(out, name, strlen(name));
}

void gmn_xml_close(gmn_xml_out *out);
/* Closes the element, or takes it back if it has no attribute or content; true if it stays. */
bool gmn_xml_close_if_filled(gmn_xml_out *out);
/* Takes the open element back, with all that is in it. */
void gmn_xml_cancel(gmn_xml_out *out);

/* Attributes. A NULL value writes nothing. */
void gmn_xml_set(gmn_xml_out *out, const char *name, const char *value);
void gmn_xml_set_int(gmn_xml_out *out, const char *name, int64_t value);
void gmn_xml_set_real(gmn_xml_out *out, const char *name, double value);

void gmn_xml_put_text(gmn_xml_out *out, const char *text);

/* Whole elements. A NULL text writes nothing, and "" an empty element. */
void gmn_xml_put(gmn_xml_out *out, const char *name, const char *text);
void gmn_xml_put_int(gmn_xml_out *out, const char *name, int64_t value);
void gmn_xml_put_real(gmn_xml_out *out, const char *name, double value);

#endif
