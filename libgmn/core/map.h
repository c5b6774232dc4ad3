/* A hash table in an arena, from a run of bytes to a pointer. */
#ifndef GMN_CORE_MAP_H
#define GMN_CORE_MAP_H

#include "core/arena.h"

typedef struct {
    const char *key; /* the map's own copy, with a NUL after it */
    void *value;
    uint32_t size, hash;
} gmn_map_entry;

typedef struct {
    gmn_arena *arena; /* `gmn_map map = { .arena = arena }` is an empty map */
    gmn_map_entry *slots;
    size_t count, capacity;
} gmn_map;

/* The value under key, or NULL. */
void *gmn_map_get(const gmn_map *map, const void *key, size_t size);
/* The entry for key, made with a NULL value if new. It moves when another is made. */
GMN_NEVER_NULL gmn_map_entry *gmn_map_put(gmn_map *map, const void *key, size_t size);

#endif
