/* The public calls that read the tag behind an element, and mark it as kept. */
#include "api/walk/element.h"

void gmn_element_describe_tag(gmn_tagged_element *tagged, gmn_score *score, gmn_tag_map *spans)
{
    const gmn_tag *tag = tagged->tag;
    tagged->element.name = tag->kind ? gmn_tag_usual_name(score, tag->kind) : tag->name;
    if (tagged->element.kind == GMN_ELEMENT_TAG)
        return;
    if (!gmn_tag_map_get(spans, tag))
        gmn_tag_map_set(spans, tag, (uint32_t)spans->count + 1);
    tagged->element.span = gmn_tag_map_get(spans, tag);
}

/* The element's tag, now marked as used; NULL if it has none. */
static gmn_tag *use_tag(const gmn_element *element)
{
    gmn_tag *tag = element ? ((const gmn_tagged_element *)element)->tag : NULL;
    if (tag)
        gmn_tag_use(tag);
    return tag;
}

void gmn_element_keep(const gmn_element *element)
{
    use_tag(element);
}

const char *gmn_element_parameter(const gmn_element *element, const char *name)
{
    gmn_tag *tag = use_tag(element);
    return tag && name ? gmn_tag_text(tag, name) : NULL;
}

bool gmn_element_parameter_at(const gmn_element *element, size_t index, gmn_parameter *out)
{
    const gmn_tag *tag = use_tag(element);
    gmn_param *param = tag ? tag->params : NULL;
    for (; param && index; index--)
        param = param->next;
    if (!param)
        return false;
    gmn_param_use(param);
    *out = (gmn_parameter){ param->key, param->text, param->unit, param->type == GMN_VALUE_NUMBER };
    return true;
}
