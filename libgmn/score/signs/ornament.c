#include "score/signs/ornament.h"

int gmn_ornament_direction(const gmn_tag *ornament)
{
    const gmn_param *type = gmn_tag_peek(ornament, GMN_PARAM_TYPE);
    return ornament->kind == GMN_TAG_MORD && type && strstr(type->text, "inverted") ? -1 : 1;
}

void gmn_ornament_set_other_note(gmn_score *score, gmn_tag *ornament, gmn_pitch sounding)
{
    char name[GMN_PITCH_NAME_SIZE];
    gmn_tag_set_text(score, ornament, GMN_PARAM_NOTE, gmn_pitch_name(sounding, false, name));
    if (sounding.detune != 0)
        gmn_tag_set_real(score, ornament, GMN_PARAM_DETUNE, sounding.detune);
    gmn_tag_set_text(score, ornament, GMN_PARAM_ACCIDENTAL, "force");
}

bool gmn_ornament_other_note(gmn_tag *ornament, gmn_interval sounds, gmn_pitch *written)
{
    gmn_param *note = gmn_tag_peek(ornament, GMN_PARAM_NOTE);
    const char *text = note ? note->text : "";
    if (!gmn_pitch_scan_name(&text, written))
        return false;
    gmn_param_use(note);
    *written = gmn_pitch_transpose(*written, (gmn_interval){ -sounds.steps, -sounds.semitones });
    return true;
}

bool gmn_ornament_shows_accidental(gmn_tag *ornament, gmn_pitch written, float key_alter)
{
    return gmn_tag_text(ornament, GMN_PARAM_ACCIDENTAL) ||
           (float)written.alter + written.detune != key_alter;
}
