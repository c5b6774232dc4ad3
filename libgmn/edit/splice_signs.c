/* Says again, at the start of a cut, the clef, key and whatever else is in force there. */
#include "edit/splice.h"

/* What takes a sign back, where the music goes to a place before the first of its kind. */
static const struct {
    gmn_slot slot;
    gmn_tag_kind kind;
    const char *key, *text; /* with a key but no text, the number 0 */
} defaults[] = {
    { GMN_SLOT_TRANSPOSITION, GMN_TAG_TRANSPOSITION, "semitones", NULL },
    { GMN_SLOT_STAFF_SHOWN, GMN_TAG_STAFF_ON, NULL, NULL },
    { GMN_SLOT_CLEF, GMN_TAG_CLEF, "type", "treble" },
    { GMN_SLOT_KEY, GMN_TAG_KEY, "key", NULL },
    { GMN_SLOT_METER, GMN_TAG_METER, "type", "none" },
    { GMN_SLOT_TEMPO, GMN_TAG_PLAY_TEMPO, "bpm", "1/4=120" },
    { GMN_SLOT_STEMS, GMN_TAG_STEMS_AUTO, NULL, NULL },
    { GMN_SLOT_BEAMS, GMN_TAG_BEAMS_AUTO, NULL, NULL },
    { GMN_SLOT_NOTE_FORMAT, GMN_TAG_NOTE_FORMAT, NULL, NULL },
    { GMN_SLOT_REST_FORMAT, GMN_TAG_REST_FORMAT, NULL, NULL },
    { GMN_SLOT_ALTER, GMN_TAG_ALTER, "detune", NULL },
    { GMN_SLOT_OCTAVE, GMN_TAG_OCT, "i", NULL },
    { GMN_SLOT_PEDAL, GMN_TAG_PEDAL_OFF, NULL, NULL },
};

/* NULL if the slot has none. */
static gmn_tag *default_tag(gmn_score *score, gmn_slot slot)
{
    for (size_t i = 0; i < GMN_COUNTOF(defaults); i++) {
        if (defaults[i].slot != slot)
            continue;
        gmn_tag *tag = gmn_tag_new(score, defaults[i].kind);
        if (defaults[i].text)
            gmn_tag_set_text(score, tag, defaults[i].key, defaults[i].text);
        else if (defaults[i].key)
            gmn_tag_set_int(score, tag, defaults[i].key, 0);
        return tag;
    }
    return NULL;
}

/* Whether it only ends what another began. */
static bool is_off(const gmn_sign_change *change)
{
    gmn_tag_kind kind = change->tag->kind;
    return change->site->looks_back || kind == GMN_TAG_STEMS_AUTO || kind == GMN_TAG_BEAMS_AUTO;
}

/* How many changes the music up to that time holds. */
static size_t count_until(const gmn_history *history, gmn_frac time)
{
    size_t count = GMN_COUNT_BEFORE(history->changes, time);
    while (count < history->changes.count && history->changes.at[count].site->looks_back &&
           gmn_frac_equal(history->changes.at[count].time, time))
        count++;
    return count;
}

static const gmn_sign_change *left_in_force(const gmn_history *history, const gmn_cut *cut)
{
    size_t count = cut->takes_the_end ? history->changes.count : count_until(history, cut->to);
    return count ? &history->changes.at[count - 1] : NULL;
}

/* The first of the changes that stand together with this one. */
static const gmn_sign_change *first_with(const gmn_history *history, const gmn_sign_change *change)
{
    size_t before = change->site->looks_back ? GMN_COUNT_BEFORE(history->changes, change->time)
                                             : count_until(history, change->time);
    return &history->changes.at[before];
}

/* Where the change stood, unless it goes with its voice from staff to staff. */
static void put_for(gmn_splicer *voices, gmn_slot slot, const gmn_sign_change *change, gmn_tag *tag)
{
    gmn_splicer *voice = &voices[change->voice];
    const gmn_site *site = gmn_slot_is_of_voice(slot) ? &voice->sites[voice->first] : change->site;
    gmn_splicer_open_with(voice, tag, site->staff);
}

static void restate(gmn_splicer *voices, const gmn_history *history, const gmn_sign_change *wanted,
                    bool is_first_cut)
{
    for (const gmn_sign_change *change = first_with(history, wanted); change <= wanted; change++)
        if (!is_first_cut || change->site->fate != GMN_FATE_ONCE)
            put_for(voices, history->slot, change,
                    gmn_tag_copy(voices->survey->score, change->tag));
}

static void set_fates(const gmn_history *history, gmn_frac time, gmn_fate was, gmn_fate fate)
{
    size_t end = GMN_COUNT_THROUGH(history->changes, time);
    for (size_t i = count_until(history, time); i < end; i++)
        if (history->changes.at[i].site->fate == was)
            history->changes.at[i].site->fate = (uint8_t)fate;
}

void gmn_splice_signs(gmn_splicer *voices, const gmn_history *history, const gmn_cut *before,
                      const gmn_cut *cut)
{
    size_t count = GMN_COUNT_THROUGH(history->changes, cut->from);
    const gmn_sign_change *had = before ? left_in_force(history, before) : NULL;
    const gmn_sign_change *wanted = count ? &history->changes.at[count - 1] : NULL;
    had = had && is_off(had) ? NULL : had;
    bool is_own = wanted && count > count_until(history, cut->from);
    bool is_same = had && wanted && gmn_tag_equal(had->tag, wanted->tag);
    if (is_own && is_same && history->slot < GMN_SLOT_DYNAMIC) {
        set_fates(history, cut->from, GMN_FATE_KEEP, GMN_FATE_DROP);
    } else if (is_same || (is_own && (!before || wanted->site->fate != GMN_FATE_ONCE))) {
        return;
    } else if (wanted && (had || !is_off(wanted))) {
        restate(voices, history, wanted, !before);
    } else if (had) {
        gmn_tag *tag = default_tag(voices->survey->score, history->slot);
        if (tag && !gmn_tag_equal(tag, had->tag))
            put_for(voices, history->slot, had, tag);
    }
}

void gmn_splice_forget_signs(const gmn_history *history, const gmn_cut *cut)
{
    set_fates(history, cut->from, GMN_FATE_DROP, GMN_FATE_KEEP);
}

void gmn_splice_last_signs(gmn_splicer *voices, const gmn_history *history, const gmn_cut *last)
{
    const gmn_sign_change *had = left_in_force(history, last);
    if (history->slot == GMN_SLOT_PEDAL && had && !is_off(had) && !last->takes_the_end)
        gmn_rewrite_tag(&voices[had->voice].out, default_tag(voices->survey->score, history->slot));
}
