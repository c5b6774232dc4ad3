/* Lengths in Advanced GUIDO's units. */
#include "core/text.h"
#include "score/layout/layout.h"

#include <math.h>

/* No page is this long in any unit. */
#define LONGEST 1e6

/* Sources give lengths to 0.002 half spaces. That survives a trip through these steps. */
enum { STEPS_PER_HALF_SPACE = 1000, STEPS_PER_MILLIMETRE = 10000 };

bool gmn_keeps_layout(const gmn_context *ctx)
{
    return gmn_option_flag(ctx, "keep-layout");
}

bool gmn_tag_has_layout(const gmn_tag *tag)
{
    /* The commonest parameters that are none; looking the others up would cost more than it saves.
     */
    GMN_EACH_LINKED(const gmn_param, param, tag->params)
        if (param->named && !gmn_text_equal(param->key, GMN_PARAM_CURVE) &&
            !gmn_text_equal(param->key, GMN_PARAM_POSITION) &&
            !gmn_text_equal(param->key, GMN_PARAM_LEVEL))
            return true;
    GMN_EACH_LINKED(const gmn_param, param, tag->params)
        if (param->type == GMN_VALUE_NUMBER && !param->named)
            return true;
    return false;
}

void gmn_tag_set_length(gmn_score *score, gmn_tag *tag, const char *key, double value,
                        const char *unit)
{
    gmn_tag_set_real(score, tag, key, value);
    if (*unit)
        memcpy(gmn_tag_peek(tag, key)->unit, unit, sizeof "hs");
}

/* In millimetres; 0 for `rl`, which is a share of the page, and for what is no unit. */
static double size_of_unit(const gmn_scale *scale, const char *unit)
{
    static const struct {
        const char *name;
        double millimetres;
    } units[] = {
        { "mm", 1 },    { "cm", 10 },           { "m", 1000 },
        { "in", 25.4 }, { "pt", 25.4 / 72.27 }, { "pc", 12 * 25.4 / 72.27 },
    };
    for (size_t i = 0; i < GMN_COUNTOF(units); i++)
        if (gmn_text_equal(unit, units[i].name))
            return units[i].millimetres;
    return gmn_text_equal(unit, "hs") ? scale->half_space : 0;
}

bool gmn_tag_length_in(const gmn_scale *scale, gmn_tag *tag, const char *key, const char *usual,
                       const char *wanted, double *out)
{
    gmn_param *param = gmn_tag_peek(tag, key);
    const char *text = param ? param->text : "";
    double value = 0;
    if (!param || !gmn_scan_real(&text, &value) || *text || fabs(value) > LONGEST)
        return false;
    const char *unit = *param->unit ? param->unit : scale->bare_unit ? scale->bare_unit : usual;
    if (!gmn_text_equal(unit, wanted)) {
        double size = size_of_unit(scale, unit);
        if (size <= 0)
            return false;
        value *= size / size_of_unit(scale, wanted);
    }
    gmn_param_use(param);
    *out = value;
    return true;
}

const char *gmn_unscaled_key(const gmn_tag *tag)
{
    if (gmn_tag_has_flag(tag, GMN_TAG_SETS_STEMS))
        return GMN_PARAM_LENGTH;
    return tag->kind == GMN_TAG_INTENS ? GMN_PARAM_DY : NULL;
}

double gmn_round_half_spaces(double length)
{
    return round(length * STEPS_PER_HALF_SPACE) / STEPS_PER_HALF_SPACE;
}

void gmn_tag_restate_unscaled(gmn_score *score, const gmn_scale *scale, gmn_tag *tag,
                              const char *unit)
{
    const char *key = gmn_unscaled_key(tag);
    double length = 0;
    if (!key || gmn_tag_height_is_side(tag) ||
        !gmn_tag_length_in(scale, tag, key, "hs", unit, &length))
        return;
    gmn_side side = gmn_tag_side(tag);
    length = gmn_text_equal(unit, "hs")
                 ? gmn_round_half_spaces(length)
                 : round(length * STEPS_PER_MILLIMETRE) / STEPS_PER_MILLIMETRE;
    gmn_tag_set_length(score, tag, key, length, unit);
    if (gmn_tag_side(tag) != side)
        gmn_tag_set_text(score, tag, GMN_PARAM_POSITION,
                         side == GMN_SIDE_ABOVE ? "above" : "below");
}
