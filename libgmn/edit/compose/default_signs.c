#include "edit/compose/default_signs.h"

#include "score/signs/signs.h"

static gmn_tag *hidden_default(gmn_score *score, gmn_tag_kind kind)
{
    gmn_tag *tag = NULL;
    if (kind == GMN_TAG_TEMPO || kind == GMN_TAG_PLAY_TEMPO) {
        /* A \playTempo would switch off the fermatas and ritardandos that follow. */
        tag = gmn_tag_with_text(score, GMN_TAG_TEMPO, "");
        gmn_tag_set_text(score, tag, GMN_PARAM_BPM, "1/4=120");
    } else if (kind == GMN_TAG_INTENS || kind == GMN_TAG_HARMONY) {
        tag = gmn_tag_with_text(score, kind, kind == GMN_TAG_INTENS ? "mf" : "N.C.");
        gmn_tag_set_text(score, tag, GMN_PARAM_PRINTED, "false");
    }
    return tag;
}

bool gmn_is_hidden_default(gmn_score *score, gmn_tag *sign)
{
    const gmn_tag *hidden = hidden_default(score, sign->kind);
    return hidden && gmn_tag_equal(hidden, sign);
}

gmn_tag *gmn_cancelling_sign(gmn_score *score, gmn_tag *sign)
{
    gmn_key key;
    gmn_clef clef;
    gmn_interval interval;
    switch (sign->kind) {
    case GMN_TAG_KEY:
        return gmn_key_from_tag(sign, &key) && (key.fifths || key.sign_count)
                   ? gmn_tag_for_key(score, &(gmn_key){ 0 })
                   : NULL;
    case GMN_TAG_CLEF:
        return gmn_clef_from_tag(sign, &clef) && (clef.sign != GMN_CLEF_G || clef.octaves)
                   ? gmn_tag_for_clef(score, GMN_TREBLE_CLEF)
                   : NULL;
    case GMN_TAG_TRANSPOSITION:
        return gmn_transposition_from_tag(sign, &interval) && interval.semitones
                   ? gmn_tag_for_transposition(score, (gmn_interval){ 0, 0 })
                   : NULL;
    default:
        return gmn_is_hidden_default(score, sign) ? NULL : hidden_default(score, sign->kind);
    }
}
