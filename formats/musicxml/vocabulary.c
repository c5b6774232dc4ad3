/* Tables of MusicXML's words, and of the fields that the reader and the writer share. */
#include "formats/musicxml/vocabulary.h"

const char *gmn_mx_accidental_name(gmn_pitch pitch)
{
    enum { NATURAL = 6 };
    static const char *const by_quarter_tones[] = { "triple-flat",  NULL,
                                                    "flat-flat",    "three-quarters-flat",
                                                    "flat",         "quarter-flat",
                                                    "natural",      "quarter-sharp",
                                                    "sharp",        "three-quarters-sharp",
                                                    "double-sharp", NULL,
                                                    "triple-sharp" };
    float place = 2 * ((float)pitch.alter + pitch.detune) + NATURAL + 0.5F;
    return place >= 0 && place < 2 * NATURAL + 1 ? by_quarter_tones[(int)place] : NULL;
}

const char *gmn_mx_value_for(const mx_pair *pairs, const char *name)
{
    while (pairs->name && !gmn_text_equal(pairs->name, name))
        pairs++;
    return pairs->value;
}

const char *gmn_mx_name_for(const mx_pair *pairs, const char *value)
{
    while (pairs->name && !gmn_text_equal(pairs->value, value))
        pairs++;
    return pairs->name;
}

const char *gmn_mx_bar_style_of(gmn_tag_kind kind)
{
    static const char *const styles[GMN_TAG_KINDS] = {
        [GMN_TAG_DOUBLE_BAR] = "light-light", [GMN_TAG_END_BAR] = "light-heavy",
        [GMN_TAG_DOTTED_BAR] = "dotted",      [GMN_TAG_REPEAT_BEGIN] = "heavy-light",
        [GMN_TAG_REPEAT_END] = "light-heavy",
    };
    return styles[kind];
}

/* clang-format off */
const mx_pair gmn_mx_heads[] = {
    { "normal", "" }, { "normal", "standard" }, { "normal", "noteFormat" }, { "x", "x" },
    { "diamond", "diamond" }, { "square", "square" }, { "triangle", "triangle" },
    { "inverted triangle", "reversedTriangle" }, { "circle dot", "round" }, { 0 }
};
const char gmn_mx_other_heads[] =
    "slash|cross|circle-x|arrow down|arrow up|circled|slashed|back slashed|cluster|left triangle|"
    "rectangle|none|do|re|mi|fa|fa up|so|la|ti|other";

const mx_pair gmn_mx_fermatas[] = {
    { "", "regular" }, { "normal", "regular" }, { "angled", "short" }, { "square", "long" }, { 0 }
};
const char gmn_mx_other_fermatas[] = "double-angled|double-square|double-dot|half-curve|curlew";

const mx_pair gmn_mx_group_symbols[] = {
    { "bracket", "straightBrace" }, { "bracket", "standard" }, { "brace", "curlyBrace" },
    { "square", "thinBrace" }, { "line", "line" }, { "none", "none" }, { 0 }
};

const mx_pair gmn_mx_figure_signs[] = {
    { "sharp", "#" }, { "flat", "&" }, { "flat", "b" }, { "natural", "n" }, { "double-sharp", "x" },
    { "sharp-sharp", "##" }, { "flat-flat", "&&" }, { "plus", "+" }, { "cross", "+" },
    { "slash", "/" }, { "back-slash", "\\" }, { "backslash", "\\" }, { "vertical", "|" }, { 0 }
};

/* The letters of `fattrib`. */
const mx_pair gmn_mx_font_styles[] = { { "font-weight", "bold" }, { "font-style", "italic" },
      { 0 } };

const char gmn_mx_bar_styles[] =
    "regular|dotted|dashed|heavy|light-light|light-heavy|heavy-light|heavy-heavy|tick|short|none";
const char gmn_mx_creators[] = "lyricist|arranger|poet|translator|editor|creator";

const char *const gmn_mx_clef_signs[] = { "G", "F", "C", "percussion", "TAB", "none" };
const char *const gmn_mx_stems[] = { NULL, "up", "down", "none" };
const char *const gmn_mx_beams[] = { NULL, "begin", "continue", "end", "forward hook",
      "backward hook" };

const mx_velocity gmn_mx_velocities[] = {
    { "dynamics", GMN_TAG_VELOCITY }, { "end-dynamics", GMN_TAG_RELEASE }
};

const mx_jump gmn_mx_jumps[] = {
    { GMN_TAG_SEGNO, "segno", "segno", "segno", NULL },
    { GMN_TAG_CODA, "coda", "coda", "coda", NULL },
    { GMN_TAG_FINE, "fine", "yes", NULL, "Fine" },
    { GMN_TAG_DA_CODA, "tocoda", "coda", "coda", "To Coda" },
    { GMN_TAG_DA_CAPO, "dacapo", "yes", NULL, "D.C." },
    { GMN_TAG_DA_CAPO_AL_FINE, "dacapo", "yes", NULL, "D.C. al Fine" },
    { GMN_TAG_DAL_SEGNO, "dalsegno", "segno", "segno", "D.S." },
    { GMN_TAG_DAL_SEGNO_AL_FINE, "dalsegno", "segno", "segno", "D.S. al Fine" },
};

const mx_field gmn_mx_grace_fields[] = {
    { "@slash", GMN_PARAM_SLASH, MX_YES_NO, .usual = "no" },
    { "@steal-time-previous", GMN_PARAM_STEALS_BEFORE, MX_DECIMAL, .high = 100 },
    { "@steal-time-following", GMN_PARAM_STEALS_AFTER, MX_DECIMAL, .high = 100 },
    { 0 }
};
const mx_field gmn_mx_accidental_fields[] = {
    { "@editorial", GMN_PARAM_EDITORIAL, MX_YES_NO, .usual = "no" },
    { "@bracket", GMN_PARAM_BRACKET, MX_YES_NO, .usual = "no" },
    { 0 }
};
const mx_field gmn_mx_head_fields[] = { { "@filled", GMN_PARAM_FILLED, MX_YES_NO,
      .usual = NULL }, { 0 } };
const mx_field gmn_mx_sign_fields[] = {
    { "@print-object", GMN_PARAM_PRINTED, MX_YES_NO, .usual = "yes" }, { 0 }
};
const mx_field gmn_mx_time_fields[] = {
    { "@symbol", GMN_PARAM_SYMBOL, MX_WORD, .words = "common|cut|single-number|note|dotted-note",
      .usual = "normal" },
    { 0 }
};
const mx_field gmn_mx_words_fields[] = {
    { "@enclosure", GMN_PARAM_ENCLOSURE, MX_WORD, .usual = "none",
      .words = "rectangle|square|oval|circle|bracket|triangle|diamond" },
    { 0 }
};
const mx_field gmn_mx_repeat_fields[] = {
    { "@after-jump", GMN_PARAM_AFTER_JUMP, MX_YES_NO, .usual = "no" }, { 0 }
};
const mx_field gmn_mx_tuplet_fields[] = {
    { "@show-type", GMN_PARAM_SHOW_VALUE, MX_WORD, .words = "actual|both", .usual = "none" },
    { "@line-shape", GMN_PARAM_SHAPE, MX_WORD, .words = "curved", .usual = "straight" },
    { 0 }
};
const mx_field gmn_mx_parentheses_fields[] = {
    { "@parentheses", GMN_PARAM_PARENTHESES, MX_YES_NO, .usual = "no" }, { 0 }
};
const mx_field gmn_mx_staff_fields[] = {
    { "@show-frets", GMN_PARAM_FRETS, MX_WORD, .words = "letters", .usual = "numbers" },
    { "staff-type", GMN_PARAM_TYPE, MX_WORD, .words = "ossia|editorial|cue|alternate|regular",
      .usual = "regular" },
    { 0 }
};
const mx_field gmn_mx_capo_fields[] = { { "capo", GMN_PARAM_CAPO, MX_INTEGER, .high = 99 }, { 0 } };
const mx_field gmn_mx_frame_fields[] = {
    { "frame-frets", GMN_PARAM_FRETS, MX_INTEGER, .usual = "4", .required = true, .low = 1,
      .high = 99 },
    { "first-fret", GMN_PARAM_FIRST_FRET, MX_INTEGER, .low = 1, .high = 99 },
    { 0 }
};
const mx_field gmn_mx_inversion_fields[] = {
    { "inversion", GMN_PARAM_INVERSION, MX_INTEGER, .high = 99 }, { 0 }
};
const mx_field gmn_mx_swing_fields[] = {
    { "first", GMN_PARAM_FIRST, MX_INTEGER, .required = true, .low = 1, .high = 9999 },
    { "second", GMN_PARAM_SECOND, MX_INTEGER, .required = true, .low = 1, .high = 9999 },
    { "swing-type", GMN_PARAM_VALUE, MX_WORD, .words = "16th", .usual = "eighth" },
    { "swing-style", GMN_PARAM_STYLE, MX_TEXT, .usual = NULL },
    { 0 }
};
const mx_field gmn_mx_instrument_fields[] = {
    { "instrument-abbreviation", GMN_PARAM_ABBREVIATION, MX_TEXT, .usual = NULL },
    { "instrument-sound", GMN_PARAM_TIMBRE, MX_TEXT, .usual = NULL },
    { NULL, GMN_PARAM_PLAYERS, MX_CHOICE, .words = "solo|ensemble" },
    { 0 }
};
const mx_field gmn_mx_virtual_fields[] = {
    { "virtual-library", GMN_PARAM_LIBRARY, MX_TEXT, .usual = NULL },
    { "virtual-name", GMN_PARAM_PATCH, MX_TEXT, .usual = NULL },
    { 0 }
};
const mx_field gmn_mx_device_fields[] = {
    { "@port", GMN_PARAM_PORT, MX_INTEGER, .usual = "1", .low = 1, .high = 16 },
    { ".", GMN_PARAM_DEVICE, MX_TEXT, .usual = NULL },
    { 0 }
};
const mx_field gmn_mx_channel_fields[] = {
    { "midi-channel", GMN_PARAM_CHANNEL, MX_INTEGER, .low = 1, .high = 16 },
    { "midi-name", GMN_PARAM_PROGRAM_NAME, MX_TEXT, .usual = NULL },
    { "midi-bank", GMN_PARAM_BANK, MX_INTEGER, .usual = "1", .low = 1, .high = 16384 },
    { 0 }
};
/* The usual volume is MIDI's own, 100 of 127. */
const mx_field gmn_mx_mixer_fields[] = {
    { "volume", GMN_PARAM_VOLUME, MX_DECIMAL, .usual = "78.7402", .high = 100 },
    { "pan", GMN_PARAM_PAN, MX_DECIMAL, .usual = "0", .low = -180, .high = 180 },
    { "elevation", GMN_PARAM_ELEVATION, MX_DECIMAL, .usual = "0", .low = -180, .high = 180 },
    { 0 }
};
const mx_field gmn_mx_group_fields[] = {
    { "group-barline", GMN_PARAM_BARLINES, MX_WORD, .words = "yes|no|Mensurstrich" },
    { "group-time", GMN_PARAM_METERS, MX_PRESENT, .usual = NULL },
    { 0 }
};

static const mx_field wedge_stop[] = { { "@niente", GMN_PARAM_TO_NIENTE, MX_YES_NO,
      .usual = "no" }, { 0 } };
static const mx_field bracket_stop[] = {
    { "@line-end", GMN_PARAM_END_HOOK, MX_WORD, .words = "up|down|both|arrow|none", .usual = "none",
      .required = true },
    { 0 }
};
static const mx_field voice_stop[] = {
    { "@symbol", GMN_PARAM_END_SYMBOL, MX_WORD, .words = "Hauptstimme|Nebenstimme|plain|none",
      .usual = "plain", .required = true },
    { 0 }
};
/* clang-format on */

const mx_field *gmn_mx_stop_fields(gmn_tag_kind kind)
{
    static const mx_field *const fields[GMN_TAG_KINDS] = { [GMN_TAG_CRESC] = wedge_stop,
                                                           [GMN_TAG_DIM] = wedge_stop,
                                                           [GMN_TAG_BRACKET] = bracket_stop,
                                                           [GMN_TAG_PRINCIPAL_VOICE] = voice_stop };
    return fields[kind];
}
