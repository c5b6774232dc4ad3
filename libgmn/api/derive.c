/* The public calls that make one score from another: sharing it, and editing it. */
#include "api/strict.h"
#include "edit/edit.h"
#include "score/copy.h"

#include <gmn/score.h>

gmn_status gmn_score_share(gmn_context *ctx, const gmn_score *score, gmn_score **out)
{
    gmn_status status = gmn_score_new(ctx, out);
    if (status != GMN_OK)
        return status;
    (*out)->voices = score->voices;
    (*out)->comments = score->comments;
    (*out)->lost = score->lost;
    (*out)->is_shared = true;
    return GMN_OK;
}

typedef struct {
    const gmn_score *original;
    const char *name, *value;
    gmn_score *edited;
} edit_request;

static void copy_and_edit(gmn_context *ctx, void *argument)
{
    const edit_request *request = argument;
    gmn_check_cancel(ctx);
    gmn_score_copy_whole(request->edited, request->original);
    gmn_limits_allow(ctx, gmn_score_link(request->edited).nodes);
    if (request->name)
        gmn_edit_by_name(request->edited, request->name, request->value);
    else
        gmn_edit(request->edited);
}

gmn_status gmn_score_edit(const gmn_score *score, const char *name, const char *value,
                          gmn_score **out)
{
    edit_request request = { score, name, value, NULL };
    gmn_status status = gmn_score_new(score->ctx, &request.edited);
    if (status == GMN_OK)
        status = gmn_run_to_fill(request.edited, copy_and_edit, &request);
    if (status != GMN_OK)
        gmn_score_free(request.edited);
    *out = status == GMN_OK ? request.edited : NULL;
    return status;
}
