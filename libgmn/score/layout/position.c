/* Which parameter holds each coordinate of a tag. */
#include "score/layout/layout.h"

static const char *const keys[][GMN_COORDINATES] = {
    [GMN_FIRST_END] = { GMN_PARAM_X, GMN_PARAM_Y, GMN_PARAM_DX, GMN_PARAM_DY, GMN_PARAM_REACH,
                        GMN_PARAM_H },
    [GMN_SECOND_END] = { GMN_PARAM_X2, GMN_PARAM_Y2, GMN_PARAM_DX2, GMN_PARAM_DY2, GMN_PARAM_REACH2,
                         GMN_PARAM_H2 },
};

/*
 * For these tags the engine's dy is a height, counted from this many half spaces above the top
 * line. So dy holds y and the shift together, and shiftY says how much of it is the shift.
 */
static const int8_t origins[GMN_TAG_KINDS] = {
    [GMN_TAG_TEXT] = -8,  [GMN_TAG_LABEL] = -8,   [GMN_TAG_HARMONY] = -8, [GMN_TAG_LYRICS] = -8,
    [GMN_TAG_VERSE] = -8, [GMN_TAG_INTENS] = -12, [GMN_TAG_CRESC] = -12,  [GMN_TAG_DIM] = -12,
    [GMN_TAG_TEMPO] = 6,  [GMN_TAG_MARK] = 6,
};

/* The engine does not know where on the page a name stands, so its `dy` is free to lift it. */
static bool is_placed_name(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_COMPOSER && gmn_tag_peek(tag, GMN_PARAM_Y);
}

static const char *key_of(const gmn_tag *tag, gmn_tag_end end, gmn_coordinate which)
{
    if (end == GMN_SECOND_END || (which != GMN_SHIFT_X && which != GMN_SHIFT_Y))
        return keys[end][which];
    if (which == GMN_SHIFT_Y && (origins[tag->kind] || is_placed_name(tag)))
        return GMN_PARAM_SHIFT_Y;
    const char *numbered = which == GMN_SHIFT_X ? GMN_PARAM_DX1 : GMN_PARAM_DY1;
    bool has_two_ends = gmn_role(tag) == GMN_ROLE_SPAN || gmn_role(tag) == GMN_ROLE_LINE ||
                        tag->kind == GMN_TAG_TIE;
    bool is_numbered = has_two_ends && !gmn_tag_peek(tag, keys[end][which]) &&
                       gmn_tag_kind_declares(tag->kind, numbered);
    return is_numbered ? numbered : keys[end][which];
}

static bool is_height(const gmn_tag *tag, gmn_tag_end end, gmn_coordinate which)
{
    return which == GMN_Y && end == GMN_FIRST_END && origins[tag->kind];
}

/* The unit tells an exact height from one that only chooses a side. */
static void set_height(gmn_score *score, gmn_tag *tag, const gmn_position *position)
{
    double shift = gmn_position_has(position, GMN_SHIFT_Y) ? position->at[GMN_SHIFT_Y] : 0;
    gmn_side side = gmn_tag_side(tag);
    gmn_tag_set_length(score, tag, GMN_PARAM_DY, position->at[GMN_Y] + shift - origins[tag->kind],
                       "hs");
    if (gmn_tag_side(tag) != side)
        gmn_tag_set_text(score, tag, GMN_PARAM_POSITION,
                         side == GMN_SIDE_ABOVE ? "above" : "below");
}

void gmn_tag_set_position(gmn_score *score, gmn_tag *tag, gmn_tag_end end,
                          const gmn_position *position)
{
    for (gmn_coordinate which = GMN_X; position->given >> which; which++) {
        if (!gmn_position_has(position, which))
            continue;
        if (is_height(tag, end, which))
            set_height(score, tag, position);
        else
            gmn_tag_set_real(score, tag, key_of(tag, end, which), position->at[which]);
    }
}

static bool read_height(const gmn_scale *scale, gmn_tag *tag, double *y)
{
    double height = 0, shift = 0;
    if (gmn_tag_height_is_side(tag) || !gmn_tag_length(scale, tag, GMN_PARAM_DY, &height))
        return false;
    if (gmn_unscaled_key(tag))
        height = gmn_round_half_spaces(height);
    gmn_tag_length(scale, tag, GMN_PARAM_SHIFT_Y, &shift);
    *y = height - shift + origins[tag->kind];
    return true;
}

gmn_position gmn_tag_position(const gmn_scale *scale, gmn_tag *tag, gmn_tag_end end,
                              unsigned wanted)
{
    gmn_position position = { 0 };
    if (is_placed_name(tag))
        gmn_param_use(gmn_tag_peek(tag, GMN_PARAM_DY));
    for (gmn_coordinate which = GMN_X; which < GMN_COORDINATES; which++) {
        double value = 0;
        if ((wanted >> which & 1) &&
            (is_height(tag, end, which)
                 ? read_height(scale, tag, &value)
                 : gmn_tag_length(scale, tag, key_of(tag, end, which), &value)))
            gmn_position_set(&position, which, value);
    }
    return position;
}
