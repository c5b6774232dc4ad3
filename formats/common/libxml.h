/*
 * The calls that we make to libxml2. With the ICU and C++ libraries behind it, it takes longer to
 * load than most scores take to convert, so the shared library loads it only for XML.
 */
#ifndef GMN_FORMATS_COMMON_LIBXML_H
#define GMN_FORMATS_COMMON_LIBXML_H

#include "core/base.h"

#include <libxml/HTMLparser.h>
#include <libxml/entities.h>
#include <libxml/parser.h>

#define GMN_LIBXML_CALLS(X)                                                                        \
    X(init, xmlInitParser)                                                                         \
    X(new_parser, xmlCreateIOParserCtxt)                                                           \
    X(use_options, xmlCtxtUseOptions)                                                              \
    X(parse, xmlParseDocument)                                                                     \
    X(free_document, xmlFreeDoc)                                                                   \
    X(free_parser, xmlFreeParserCtxt)                                                              \
    X(error_handler, __xmlStructuredError)                                                         \
    X(error_data, __xmlStructuredErrorContext)                                                     \
    X(find_html_entity, htmlEntityLookup)

typedef struct {
#define FIELD(field, function) __typeof__(function) *(field);
    GMN_LIBXML_CALLS(FIELD)
#undef FIELD
} gmn_libxml;

/* Fails with GMN_ERR_IO if libxml2 is not installed. */
gmn_libxml gmn_libxml_load(gmn_context *ctx);

#endif
