/* The first walk: puts each sign of each voice in the list of the score or of its desk. */
#include "core/sort.h"
#include "performance/player.h"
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

typedef struct {
    gmn_player *player;
    gmn_arena *arena;
    gmn_signs signs; /* voice by voice; a tag's scratch is its index here */
    gmn_signs ends;
} gatherer;

const char *gmn_sign_words(const gmn_sign *sign)
{
    bool has_words = sign->tag->kind == GMN_TAG_TEXT || sign->tag->kind == GMN_TAG_LABEL;
    return has_words ? gmn_tag_text(sign->tag, "text") : NULL;
}

static unsigned audience_of(const gmn_tag *tag)
{
    gmn_tag_role role = gmn_role(tag);
    if (audiences[tag->kind])
        return audiences[tag->kind];
    if (role == GMN_ROLE_BARLINE)
        return FOR_SCORE;
    return role >= GMN_ROLE_HEADER && role <= GMN_ROLE_LINE ? FOR_DESK : 0;
}

static gmn_sign sign_at(const gmn_step *step, size_t voice, gmn_tag *tag)
{
    return (gmn_sign){ step->time, step->time, tag, voice, step->staff, false };
}

static void gather_fermatas(gatherer *g, const gmn_step *step, size_t voice, gmn_tag *const *marks,
                            size_t count)
{
    for (size_t i = 0; i < count && !step->grace; i++) {
        if (marks[i]->kind != GMN_TAG_FERMATA && marks[i]->kind != GMN_TAG_SHORT_FERMATA)
            continue;
        gmn_sign sign = sign_at(step, voice, marks[i]);
        sign.end = gmn_frac_add(step->time, step->duration);
        sign.closed = true;
        *GMN_PUSH(g->arena, g->signs) = sign;
    }
}

static void gather_tag(gatherer *g, const gmn_step *step, size_t voice)
{
    gmn_tag *tag = step->tag;
    if (gmn_role(tag) == GMN_ROLE_BARLINE)
        gmn_tag_use(tag);
    /* Only an accompaniment needs to know where the bars are. */
    if (!audience_of(tag) || (tag->kind == GMN_TAG_BAR && !g->player->plays_chords))
        return;
    if (step->kind == GMN_STEP_CLOSE) {
        *GMN_PUSH(g->arena, g->ends) = sign_at(step, voice, tag);
        return;
    }
    tag->scratch = (uint32_t)g->signs.count;
    *GMN_PUSH(g->arena, g->signs) = sign_at(step, voice, tag);
}

static void gather_voice(gatherer *g, size_t voice)
{
    gmn_player *player = g->player;
    gmn_walk *walk = gmn_walk_voice(g->arena, player->score, voice);
    for (const gmn_step *step = NULL; (step = gmn_walk_next(walk)) != NULL;) {
        if (step->kind != GMN_STEP_EVENT) {
            gather_tag(g, step, voice);
            continue;
        }
        gather_fermatas(g, step, voice, step->marks.at, step->marks.count);
        GMN_EACH(const gmn_head, head, step->heads)
            gather_fermatas(g, step, voice, head->marks, head->mark_count);
    }
    player->length = gmn_frac_max(player->length, gmn_walk_time(walk));
}

/* After all voices, since a range may end in an earlier one. */
static void close_ranges(gatherer *g)
{
    GMN_EACH(const gmn_sign, end, g->ends) {
        gmn_tag *tag =
            end->tag->form == GMN_FORM_END && end->tag->partner ? end->tag->partner : end->tag;
        if (tag->scratch >= g->signs.count || g->signs.at[tag->scratch].tag != tag)
            continue;
        gmn_sign *sign = &g->signs.at[tag->scratch];
        sign->end = gmn_frac_max(sign->time, end->time);
        sign->closed = true;
    }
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
static void seat_voices(const gatherer *g)
{
    gmn_player *player = g->player;
    const gmn_parts *parts = player->parts;
    for (size_t part = 0; part < parts->part_count; part++)
        gmn_player_add_desk(player);
    player->voice_desk = GMN_NEW_ARRAY(player->arena, gmn_desk *, player->score->voices.count);
    for (size_t voice = 0; voice < player->score->voices.count; voice++)
        player->voice_desk[voice] =
            player->desks.at[gmn_parts_staff(parts, parts->voice_staff[voice])->part];

    const gmn_sign **first = GMN_NEW_ARRAY(player->arena, const gmn_sign *, parts->part_count);
    GMN_EACH(const gmn_sign, sign, g->signs) {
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

void gmn_gather_signs(gmn_player *player)
{
    gatherer g = { .player = player, .arena = gmn_arena_child(player->arena) };
    for (size_t voice = 0; voice < player->score->voices.count; voice++)
        gather_voice(&g, voice);
    close_ranges(&g);
    seat_voices(&g);
    GMN_SORT(player->ctx, g.signs, gmn_by_time);
    GMN_EACH(const gmn_sign, sign, g.signs) {
        unsigned audience = audience_of(sign->tag);
        if (audience & FOR_SCORE)
            *GMN_PUSH(player->sign_arena, player->signs) = *sign;
        if (audience & FOR_DESK)
            *GMN_PUSH(player->sign_arena, player->voice_desk[sign->voice]->signs) = *sign;
    }
    gmn_arena_clear(g.arena);
}
