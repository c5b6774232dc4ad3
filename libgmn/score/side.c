/* Whether a tag is above or below the staff. The GUIDO engine uses curve, position or dy for it. */
#include "core/text.h"
#include "score/tag.h"

/* Tags that the engine places by dy alone, in half spaces. */
static const struct {
    gmn_tag_kind kind;
    int above, below, above_from;
} heights[] = {
    { GMN_TAG_TEXT, 15, -5, 4 },
    { GMN_TAG_INTENS, 19, 0, 10 },
    { GMN_TAG_CRESC, 19, 0, 10 },
    { GMN_TAG_DIM, 19, 0, 10 },
};

static int find_height(const gmn_tag *tag)
{
    for (int i = 0; i < (int)GMN_COUNTOF(heights); i++)
        if (heights[i].kind == tag->kind)
            return i;
    return -1;
}

static bool is_curved(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_SLUR || tag->kind == GMN_TAG_TIE || tag->kind == GMN_TAG_TIE_START;
}

void gmn_tag_set_side(gmn_score *score, gmn_tag *tag, gmn_side side)
{
    if (side == GMN_SIDE_AUTO)
        return;
    bool above = side == GMN_SIDE_ABOVE;
    int row = find_height(tag);
    if (is_curved(tag))
        gmn_tag_set_text(score, tag, GMN_PARAM_CURVE, above ? "up" : "down");
    else if (row < 0)
        gmn_tag_set_text(score, tag, GMN_PARAM_POSITION, above ? "above" : "below");
    else if (above || heights[row].below)
        gmn_tag_set_int(score, tag, GMN_PARAM_DY, above ? heights[row].above : heights[row].below);
}

static double height_in(const gmn_param *dy)
{
    const char *text = dy ? dy->text : "";
    double height = 0;
    gmn_scan_real(&text, &height);
    return height;
}

bool gmn_tag_height_is_side(const gmn_tag *tag)
{
    int row = find_height(tag);
    const gmn_param *dy = row < 0 ? NULL : gmn_tag_peek(tag, GMN_PARAM_DY);
    return dy && !*dy->unit &&
           (height_in(dy) == heights[row].above || height_in(dy) == heights[row].below);
}

gmn_side gmn_tag_side(gmn_tag *tag)
{
    int row = find_height(tag);
    int stated = is_curved(tag)
                     ? gmn_word_index("up down", gmn_tag_text(tag, GMN_PARAM_CURVE))
                     : gmn_word_index("above below", gmn_tag_text(tag, GMN_PARAM_POSITION));
    if (row < 0 || stated >= 0)
        return (gmn_side)(stated + 1);
    gmn_param *dy = gmn_tag_peek(tag, GMN_PARAM_DY);
    /* Any other height is an exact position. It stays unused, since a side alone loses it. */
    if (dy && gmn_tag_height_is_side(tag))
        dy->used = true;
    return height_in(dy) >= heights[row].above_from ? GMN_SIDE_ABOVE : GMN_SIDE_BELOW;
}
