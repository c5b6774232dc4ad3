/* A score is read-only: no operation changes it, and several threads can use it at once. */
#include "core/buf.h"
#include "tests/support.h"

#include <gmn/bars.h>
#include <gmn/compare.h>
#include <gmn/info.h>
#include <pthread.h>

/* An operation adds what it finds to a hash, by which its results are compared. */
typedef gmn_status (*operation)(gmn_score *score, uint64_t *hash);

static void mix(uint64_t *hash, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *hash = (*hash ^ ((const uint8_t *)data)[i]) * UINT64_C(0x100000001B3) + 1;
}

static gmn_status write_as(gmn_score *score, const gmn_format *format, uint64_t *hash)
{
    char *data = NULL;
    size_t size = 0;
    gmn_status status = gmn_score_write(score, format, &data, &size);
    mix(hash, data, size);
    gmn_free(data);
    return status;
}

static gmn_status write_every_format(gmn_score *score, uint64_t *hash)
{
    gmn_status status = GMN_OK;
    const gmn_format *format = NULL;
    for (size_t i = 0; !status && (format = gmn_format_at(gmn_score_context(score), i)); i++)
        if (gmn_format_traits(format) & GMN_FORMAT_WRITES)
            status = write_as(score, format, hash);
    return status;
}

static gmn_status describe(gmn_score *score, uint64_t *hash)
{
    const gmn_info *info = NULL;
    gmn_status status = gmn_score_info(score, &info);
    if (info)
        mix(hash, &info->seconds, sizeof info->seconds);
    return status;
}

static gmn_status compare(gmn_score *score, uint64_t *hash)
{
    gmn_status status = GMN_OK;
    for (unsigned flags = 0; !status && flags <= GMN_COMPARE_SOUND; flags++) {
        gmn_comparison *comparison = NULL;
        status = gmn_score_compare(score, score, flags, &comparison);
        *hash += comparison && gmn_difference_at(comparison, 0);
        gmn_comparison_free(comparison);
    }
    return status;
}

static bool see_element(void *hash, const gmn_element *element)
{
    gmn_parameter parameter;
    for (size_t i = 0; gmn_element_parameter_at(element, i, &parameter); i++)
        mix(hash, parameter.text, strlen(parameter.text));
    mix(hash, &element->time, sizeof element->time);
    return true;
}

static gmn_status walk(gmn_score *score, uint64_t *hash)
{
    return gmn_score_walk(score, see_element, hash);
}

static bool see_bar(void *hash, const gmn_staff_bar *bar)
{
    for (size_t i = 0; bar->directions[i]; i++)
        see_element(hash, bar->directions[i]);
    return true;
}

static gmn_status walk_bars(gmn_score *score, uint64_t *hash)
{
    return gmn_score_walk_bars(score, 0, see_bar, hash);
}

static bool hear_note(void *hash, const gmn_timed_note *note, double start, double end)
{
    mix(hash, (double[]){ note->key, start, end }, 3 * sizeof(double));
    return true;
}

static gmn_status play(gmn_score *score, uint64_t *hash)
{
    return gmn_score_play(score, hear_note, hash);
}

static gmn_status edit(gmn_score *score, uint64_t *hash)
{
    static const char *const edits[][2] = {
        { "transpose", "m3" }, { "bars", "1" }, { "parts", "1" }, { "unfold" }, { "concert-pitch" }
    };
    gmn_status status = GMN_OK;
    for (size_t i = 0; !status && i < GMN_COUNTOF(edits); i++) {
        gmn_score *edited = NULL;
        status = gmn_score_edit(score, edits[i][0], edits[i][1], &edited);
        status = status ? status : write_as(edited, NULL, hash);
        gmn_score_free(edited);
    }
    return status;
}

static const operation operations[] = { write_every_format, describe, compare, walk,
                                        walk_bars,          play,     edit };

static const char notated[] =
    "{ [ \\title<\"Air\"> \\instr<\"Horn\", transp=\"F\"> \\key<\"G\"> \\meter<\"2/4\"> % a "
    "remark\n"
    "\\repeatBegin \\lyrics<\"la lo\">(\\tie(c/4 c)) \\bar<measNum=7> \\slurBegin \\grace(d/8) e/4 "
    "f \\slurEnd \\repeatEnd \\own<1>({c/2, e}) ], [ \\clef<\"f\"> c0*500ms \\stacc(d/4) e/1 ] }";

/* A score of each kind: notation, and exact timed events. */
static gmn_score *sample(gmn_context *ctx, bool exact)
{
    gmn_score *score = must_read_text(ctx, NULL, notated);
    size_t size = 0;
    const char *midi = exact ? must_write(must_read_text(ctx, NULL, notated), "midi", &size) : NULL;
    must_set(ctx, "exact", "true");
    score = exact ? must_read(ctx, NULL, midi, size) : score;
    must_set(ctx, "exact", NULL);
    return score;
}

/* The bytes of every voice, node, tag and parameter. */
static gmn_buf image_of(gmn_context *ctx, const gmn_score *score)
{
    gmn_buf image = { .arena = ctx->scratch };
    gmn_buf_put(&image, &score->voices, sizeof score->voices);
    gmn_buf_put(&image, &score->names, sizeof score->names);
    GMN_EACH(gmn_voice *const, voice, score->voices) {
        gmn_buf_put(&image, *voice, sizeof **voice);
        GMN_EACH(const gmn_node, node, (*voice)->nodes) {
            gmn_buf_put(&image, node, sizeof *node);
            if (node->kind != GMN_NODE_TAG)
                continue;
            gmn_buf_put(&image, node->tag, sizeof *node->tag);
            GMN_EACH_LINKED(const gmn_param, param, node->tag->params) {
                gmn_buf_put(&image, param, sizeof *param);
                gmn_buf_text(&image, param->text);
            }
        }
    }
    return image;
}

TABLE_TEST(an_operation_leaves_the_score_as_it_was, operations)
{
    for (int exact = 0; exact < 2; exact++) {
        gmn_score *score = sample(ctx, exact);
        gmn_buf before = image_of(ctx, score);
        ck_assert_int_eq(operations[row](score, &(uint64_t){ 0 }), GMN_OK);
        gmn_buf after = image_of(ctx, score);
        ck_assert_uint_eq(after.size, before.size);
        ck_assert(!memcmp(after.data, before.data, before.size));
    }
}

/* The results of all operations, with their diagnostics; 0 if one failed. */
static uint64_t do_everything(gmn_score *score)
{
    gmn_context *ctx = gmn_score_context(score);
    uint64_t hash = 1;
    gmn_diagnostics_clear(ctx);
    for (size_t i = 0; i < GMN_COUNTOF(operations); i++)
        if (operations[i](score, &hash) != GMN_OK)
            return 0;
    for (size_t i = 0; gmn_diagnostic_at(ctx, i); i++) {
        const char *message = gmn_diagnostic_message(gmn_diagnostic_at(ctx, i));
        mix(&hash, message, strlen(message));
    }
    return hash;
}

typedef struct {
    pthread_t thread;
    const gmn_score *score;
    uint64_t hash;
} worker;

static void *work(void *argument)
{
    worker *w = argument;
    gmn_context *ctx = gmn_context_new();
    gmn_score *shared = NULL;
    if (ctx && gmn_score_share(ctx, w->score, &shared) == GMN_OK)
        w->hash = do_everything(shared);
    gmn_score_free(shared);
    gmn_context_free(ctx);
    return NULL;
}

TEST_ROWS(threads_get_the_same_results_from_one_score, 2)
{
    gmn_score *score = sample(ctx, row);
    worker workers[4] = { 0 };
    for (worker *w = workers; w < workers + GMN_COUNTOF(workers); w++) {
        w->score = score;
        ck_assert_int_eq(pthread_create(&w->thread, NULL, work, w), 0);
    }
    uint64_t owners = do_everything(score);
    for (worker *w = workers; w < workers + GMN_COUNTOF(workers); w++)
        pthread_join(w->thread, NULL);
    ck_assert_uint_ne(owners, 0);
    for (worker *w = workers; w < workers + GMN_COUNTOF(workers); w++)
        ck_assert_uint_eq(w->hash, owners);
}

TEST(a_shared_score_has_its_own_diagnostics_and_cannot_be_built_on)
{
    gmn_context *other = gmn_context_new();
    gmn_score *shared = NULL;
    gmn_voice *voice = NULL;
    ck_assert_int_eq(gmn_score_share(other, must_read_text(ctx, NULL, "[ \\own c ]"), &shared), 0);
    ck_assert_int_eq(write_as(shared, gmn_format_find(other, "abc"), &(uint64_t){ 0 }), GMN_OK);
    ck_assert(gmn_has_loss(other));
    assert_no_diagnostics(ctx);
    ck_assert_int_eq(gmn_score_add_voice(shared, &voice), GMN_ERR_USAGE);
    gmn_score_free(shared);
    gmn_context_free(other);
}

TEST(an_edited_score_outlives_its_original)
{
    static const char text[] = "% top\n[ \\own<a=\"b\">(c) % inner\n \\key<\"F\"> f ]";
    gmn_score *original = NULL, *edited = NULL;
    ck_assert_int_eq(gmn_score_read(ctx, NULL, text, strlen(text), &original), GMN_OK);
    ck_assert_int_eq(gmn_score_edit(original, "transpose", "M2", &edited), GMN_OK);
    gmn_score_free(original);
    const char *got = squeezed(ctx, must_write(edited, NULL, NULL));
    assert_contains(got, "% top");
    assert_contains(got, "\\own<a=\"b\">(d");
    assert_contains(got, "% inner \\key<\"G\"> g");
    gmn_score_free(edited);
}

TEST(with_no_name_the_edits_of_the_context_are_made)
{
    gmn_score *score = must_read_text(ctx, NULL, "[ c1/4 d ]"), *edited = NULL;
    ck_assert_int_eq(gmn_context_set(ctx, "transpose", "P5"), GMN_OK);
    ck_assert_int_eq(gmn_context_set(ctx, "stretch", "2"), GMN_OK);
    ck_assert_int_eq(gmn_score_edit(score, NULL, NULL, &edited), GMN_OK);
    assert_contains(must_write(edited, "gmn", NULL), "g1/2 a");
    gmn_score_free(edited);
}

static const struct {
    const char *name, *value, *message;
} bad_edits[] = {
    { "transpos", "M2", "unknown edit 'transpos'" },
    { "strict", "true", "unknown edit" },
    { "transpose", "Q2", "--transpose" },
    { "transpose", NULL, "--transpose" },
    { "bars", "9", "no bar 9" },
};

TABLE_TEST(a_bad_edit_is_refused, bad_edits)
{
    gmn_score *score = must_read_text(ctx, NULL, "[ c ]"), *edited = score;
    ck_assert_int_eq(gmn_score_edit(score, bad_edits[row].name, bad_edits[row].value, &edited),
                     GMN_ERR_USAGE);
    ck_assert_ptr_null(edited);
    ck_assert(find_diagnostic(ctx, "usage", bad_edits[row].message));
}
