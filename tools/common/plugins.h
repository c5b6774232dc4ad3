/* Shared objects that add formats; see <gmn/plugin.h>. */
#ifndef TOOLS_PLUGINS_H
#define TOOLS_PLUGINS_H

#include <gmn/gmn.h>

typedef gmn_status (*plugin_entry)(gmn_context *ctx);

/* Adds the plugin's formats to ctx and gives its entry, for other contexts. NULL, or why not. */
const char *plugin_load(gmn_context *ctx, const char *path, plugin_entry *entry);

#endif
