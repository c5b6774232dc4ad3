/* Finding the root element without a parser. */
#include "formats/common/xml_in.h"

static const char *skip_past(const char *at, const char *end, const char *mark)
{
    size_t length = strlen(mark);
    for (; (size_t)(end - at) >= length; at++)
        if (memcmp(at, mark, length) == 0)
            return at + length;
    return end;
}

bool gmn_xml_root_is(const char *data, size_t size, const char *name)
{
    const char *at = data, *end = data + size;
    while (at < end && gmn_is_space(*at))
        at++;
    if (at == end || *at != '<')
        return false;
    while ((at = skip_past(at, end, "<")) < end && (*at == '?' || *at == '!'))
        if (end - at >= 3 && memcmp(at, "!--", 3) == 0)
            at = skip_past(at, end, "-->");
    const char *stop = at;
    for (; stop < end && !gmn_is_space(*stop) && *stop != '>' && *stop != '/'; stop++)
        if (*stop == ':')
            at = stop + 1;
    return (size_t)(stop - at) == strlen(name) && memcmp(at, name, strlen(name)) == 0;
}
