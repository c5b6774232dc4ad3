/* Puts each sign of each voice in the list of the score or of its desk. */
#include "core/sort.h"
#include "performance/skim.h"
#include "score/instruments.h"

enum { FOR_DESK = 1, FOR_SCORE = 2 };

/* Kinds that are not here go by their role. */
static const uint8_t audiences[GMN_TAG_KINDS] = {
    [GMN_TAG_VOLTA] = FOR_SCORE,
    [GMN_TAG_SEGNO] = FOR_SCORE,
    [GMN_TAG_CODA] = FOR_SCORE,
    [GMN_TAG_FINE] = FOR_SCORE,
    [GMN_TAG_DA_CAPO] = FOR_SCORE,
    [GMN_TAG_DA_CAPO_AL_FINE] = FOR_SCORE,
    [GMN_TAG_DAL_SEGNO] = FOR_SCORE,
    [GMN_TAG_DAL_SEGNO_AL_FINE] = FOR_SCORE,
    [GMN_TAG_DA_CODA] = FOR_SCORE,
    [GMN_TAG_PLAY_ORDER] = FOR_SCORE,
    [GMN_TAG_MARK] = FOR_SCORE,
    [GMN_TAG_METER] = FOR_SCORE,
    [GMN_TAG_TEMPO] = FOR_SCORE,
    [GMN_TAG_PLAY_TEMPO] = FOR_SCORE,
    [GMN_TAG_ACCEL] = FOR_SCORE,
    [GMN_TAG_RIT] = FOR_SCORE,
    [GMN_TAG_FERMATA] = FOR_SCORE,
    [GMN_TAG_SHORT_FERMATA] = FOR_SCORE,
    [GMN_TAG_HARMONY] = FOR_SCORE,
    [GMN_TAG_TEXT] = FOR_SCORE | FOR_DESK,
    [GMN_TAG_LABEL] = FOR_SCORE | FOR_DESK,
};

const char *gmn_sign_words(const gmn_sign *sign)
{
    bool has_words = sign->tag->kind == GMN_TAG_TEXT || sign->tag->kind == GMN_TAG_LABEL;
    return has_words ? gmn_tag_text(sign->tag, "text") : NULL;
}

static unsigned audience_of(size_t kind)
{
    gmn_tag_role role = gmn_tag_table[kind].role;
    if (audiences[kind])
        return audiences[kind];
    if (role == GMN_ROLE_BARLINE)
        return FOR_SCORE;
    return role >= GMN_ROLE_HEADER && role <= GMN_ROLE_LINE ? FOR_DESK : 0;
}

gmn_desk *gmn_player_add_desk(gmn_player *player)
{
    gmn_desk *desk = GMN_NEW(player->arena, gmn_desk);
    desk->track = gmn_performance_add_track(player->performance);
    *GMN_PUSH(player->arena, player->desks) = desk;
    return desk;
}

static bool differs(const gmn_sign *one, const gmn_sign *other)
{
    if (one->voice == other->voice || gmn_tag_equal(one->tag, other->tag))
        return false;
    int program = gmn_program_of(other->tag);
    return program != GMN_NO_PROGRAM && program != gmn_program_of(one->tag);
}

/* A voice that opens with another instrument than its part's needs a track of its own. */
static void seat_voices(gmn_player *player, const gmn_signs *signs)
{
    const gmn_parts *parts = player->parts;
    for (size_t part = 0; part < parts->part_count; part++)
        gmn_player_add_desk(player);
    player->voice_desk = GMN_NEW_ARRAY(player->arena, gmn_desk *, player->score->voices.count);
    for (size_t voice = 0; voice < player->score->voices.count; voice++)
        player->voice_desk[voice] =
            player->desks.at[gmn_parts_staff(parts, parts->voice_staff[voice])->part];

    const gmn_sign **first = GMN_NEW_ARRAY(player->arena, const gmn_sign *, parts->part_count);
    GMN_EACH(const gmn_sign, sign, *signs) {
        if (sign->tag->kind != GMN_TAG_INSTR || sign->time.num != 0)
            continue;
        size_t part = gmn_parts_staff(parts, parts->voice_staff[sign->voice])->part;
        if (!first[part])
            first[part] = sign;
        else if (player->voice_desk[sign->voice] == player->desks.at[part] &&
                 differs(first[part], sign))
            player->voice_desk[sign->voice] = gmn_player_add_desk(player);
    }
}

/* In one block, which the sounds can use again once it is freed. */
static void make_room(gmn_player *player, const gmn_signs *signs)
{
    size_t total = 0;
    GMN_EACH(const gmn_sign, sign, *signs) {
        bool for_desk = audience_of(sign->tag->kind) & FOR_DESK;
        player->voice_desk[sign->voice]->signs.capacity += for_desk;
        total += for_desk;
    }
    gmn_sign *room = GMN_NEW_ARRAY(player->sign_arena, gmn_sign, total);
    GMN_EACH(gmn_desk *, desk, player->desks) {
        (*desk)->signs.at = room;
        room += (*desk)->signs.capacity;
    }
}

void gmn_gather_signs(gmn_player *player)
{
    gmn_skim skim = { .arena = gmn_arena_child(player->arena) };
    skim.note_counts = GMN_NEW_ARRAY(skim.arena, size_t, player->score->voices.count);
    for (size_t kind = 0; kind < GMN_TAG_KINDS; kind++)
        skim.wanted[kind] = audience_of(kind) != 0;
    /* Only an accompaniment needs to know where the bars are. */
    skim.wanted[GMN_TAG_BAR] = player->plays_chords;
    for (size_t voice = 0; voice < player->score->voices.count; voice++) {
        gmn_frac length = gmn_skim_voice(&skim, player->score, voice);
        player->length = gmn_frac_max(player->length, length);
    }
    gmn_skim_close(&skim);
    seat_voices(player, &skim.signs);
    for (size_t voice = 0; voice < player->score->voices.count; voice++)
        player->voice_desk[voice]->note_count += skim.note_counts[voice];
    make_room(player, &skim.signs);
    GMN_EACH(const gmn_sign, sign, skim.signs) {
        unsigned audience = audience_of(sign->tag->kind);
        if (audience & FOR_SCORE)
            *GMN_PUSH(player->sign_arena, player->signs) = *sign;
        if (audience & FOR_DESK)
            *GMN_PUSH(player->sign_arena, player->voice_desk[sign->voice]->signs) = *sign;
    }
    gmn_arena_clear(skim.arena);
    GMN_SORT(player->ctx, player->signs, gmn_by_time);
    GMN_EACH(gmn_desk *, desk, player->desks)
        GMN_SORT(player->ctx, (*desk)->signs, gmn_by_time);
}
