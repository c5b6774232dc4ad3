#include "tools/common/paths.h"

#include "tools/common/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const char *unless_dash(const char *name)
{
    return name && strcmp(name, "-") != 0 ? name : NULL;
}

bool is_same_file(const char *a, const char *b)
{
    struct stat x, y;
    return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

bool is_current(const char *output, const char *input)
{
    struct stat made, source;
    if (stat(output, &made) != 0 || stat(input, &source) != 0 || !S_ISREG(made.st_mode))
        return false;
    if (made.st_mtim.tv_sec != source.st_mtim.tv_sec)
        return made.st_mtim.tv_sec > source.st_mtim.tv_sec;
    return made.st_mtim.tv_nsec >= source.st_mtim.tv_nsec;
}

void make_folders_for(const char *path)
{
    char *copy = new_text("%.*s", (int)(base_name(path) - path), path);
    struct stat about;
    bool missing = *copy && stat(copy, &about) != 0;
    for (char *slash = missing ? strchr(copy + 1, '/') : NULL; slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(copy, 0777);
        *slash = '/';
    }
    free(copy);
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

size_t stem_length(const char *path)
{
    const char *name = base_name(path);
    size_t length = strlen(name);
    if (length > 3 && !strcasecmp(name + length - 3, ".gz"))
        length -= 3;
    size_t dot = length;
    while (dot > 0 && name[--dot] != '.')
        continue;
    return (size_t)(name - path) + (dot ? dot : length);
}

char *confined_path(const char *path)
{
    char *confined = joined(path, NULL), *end = confined;
    for (size_t length = 0; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (length <= 2 && strspn(path, ".") >= length)
            continue;
        if (end > confined)
            *end++ = '/';
        memcpy(end, path, length);
        end += length;
    }
    *end = '\0';
    return confined;
}
