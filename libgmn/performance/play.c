/* From the score to its performance; player.h describes the stages. */
#include "performance/exact.h"
#include "performance/player.h"

static void plan(gmn_player *player)
{
    player->sign_arena = gmn_arena_child(player->arena);
    gmn_gather_signs(player);
    gmn_plan_route(player);
    gmn_plan_tempo(player);
    gmn_plan_tunings(player);
    gmn_plan_messages(player);
    GMN_EACH(gmn_desk *, desk, player->desks) {
        gmn_plan_kit(player, *desk);
        gmn_plan_dynamics(player, *desk);
    }
    if (player->plays_chords)
        gmn_play_chords(player);
    gmn_arena_clear(player->sign_arena);
}

gmn_performance *gmn_performance_from_score(gmn_score *score)
{
    if (gmn_score_is_exact(score))
        return gmn_exact_play(score);
    gmn_context *ctx = score->ctx;
    gmn_player player = { .ctx = ctx,
                          .arena = gmn_arena_child(ctx->scratch),
                          .performance = gmn_performance_new(ctx),
                          .score = gmn_score_plain(score),
                          .literal = gmn_option_flag(ctx, "literal"),
                          .plays_chords = gmn_option_flag(ctx, "play-chords"),
                          .length = GMN_FRAC_ZERO };
    player.parts = gmn_parts_of(player.arena, player.score);
    plan(&player);
    for (size_t voice = 0; voice < player.score->voices.count; voice++)
        gmn_play_voice(&player, voice);
    gmn_unfold(&player);
    gmn_arena_clear(player.arena);
    return player.performance;
}
