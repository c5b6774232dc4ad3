#include "formats/common/value_names.h"

#include "formats/common/xml_in.h"

const char *const gmn_value_names[] = { "1024th", "512th", "256th",  "128th",   "64th",
                                        "32nd",   "16th",  "eighth", "quarter", "half",
                                        "whole",  "breve", "long",   "maxima" };

gmn_frac gmn_value_named(const char *name)
{
    if (!name)
        return GMN_FRAC_ZERO;
    int usual = gmn_xml_same(name, "eighth")    ? 8
                : gmn_xml_same(name, "quarter") ? 4
                : gmn_xml_same(name, "16th")    ? 16
                                                : 0;
    if (usual)
        return (gmn_frac){ 1, usual };
    for (int i = GMN_VALUE_NAMES - 1; i >= 0; i--)
        if (gmn_xml_same(name, gmn_value_names[i]))
            return i < GMN_WHOLE_NAME ? (gmn_frac){ 1, 1 << (GMN_WHOLE_NAME - i) }
                                      : (gmn_frac){ 1 << (i - GMN_WHOLE_NAME), 1 };
    return GMN_FRAC_ZERO;
}
