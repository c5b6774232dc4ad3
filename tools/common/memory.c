#include "tools/common/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_have(void *allocated)
{
    if (!allocated) {
        fputs("error: out of memory\n", stderr);
        _Exit(EXIT_FAILURE);
    }
    return allocated;
}

char *new_text(const char *format, ...)
{
    char brief[256];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(brief, sizeof brief, format, arguments);
    va_end(arguments);
    char *text = must_have(length < 0 ? NULL : malloc((size_t)length + 1));
    if ((size_t)length < sizeof brief)
        return memcpy(text, brief, (size_t)length + 1);
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

char *joined(const char *first, ...)
{
    size_t size = 1;
    va_list others;
    va_start(others, first);
    for (const char *piece = first; piece; piece = va_arg(others, const char *))
        size += strlen(piece);
    va_end(others);
    char *text = must_have(malloc(size)), *end = text;
    va_start(others, first);
    for (const char *piece = first; piece; piece = va_arg(others, const char *))
        end = stpcpy(end, piece);
    va_end(others);
    *end = '\0';
    return text;
}
