#include "formats/common/libxml.h"

#include "core/diagnostic.h"

/* Libtool defines PIC for the shared library. A program with the static one links libxml2. */
#if defined(PIC) && defined(LIBXML_SONAME)

#include <dlfcn.h>
#include <errno.h>

static void *found(gmn_context *ctx, void *address)
{
    if (!address && errno == ENOMEM)
        gmn_fail_no_memory(ctx);
    if (!address)
        gmn_fail(ctx, GMN_ERR_IO, GMN_NOWHERE, "reading XML needs libxml2: %s", dlerror());
    return address;
}

gmn_libxml gmn_libxml_load(gmn_context *ctx)
{
    gmn_libxml calls;
    errno = 0;
    /* It is never closed, so every later call finds it loaded. */
    void *library = found(ctx, dlopen(LIBXML_SONAME, RTLD_LAZY | RTLD_LOCAL));
#define FIND(field, function)                                                                      \
    calls.field = (__typeof__(function) *)found(ctx, dlsym(library, #function));
    GMN_LIBXML_CALLS(FIND)
    return calls;
}

#else

gmn_libxml gmn_libxml_load(gmn_context *ctx)
{
    (void)ctx;
#define NAME(field, function) .field = (function),
    return (gmn_libxml){ GMN_LIBXML_CALLS(NAME) };
}

#endif
