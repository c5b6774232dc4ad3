#include "edit/route.h"

gmn_player *gmn_player_with_signs(gmn_score *score, gmn_arena *arena)
{
    gmn_player *player = GMN_NEW(arena, gmn_player);
    *player = (gmn_player){ .ctx = score->ctx,
                            .arena = arena,
                            .sign_arena = arena,
                            .performance = gmn_performance_new(score->ctx),
                            .score = gmn_score_plain(score),
                            .length = GMN_FRAC_ZERO };
    player->parts = gmn_parts_of(arena, player->score);
    gmn_gather_signs(player);
    return player;
}
