#include "tests/support.h"

#include "core/files/store.h"
#include "core/text.h"

#include <stdlib.h>

static TCase *all_tests;

void test_register(const TTest *test, int rows)
{
    if (!all_tests)
        all_tests = tcase_create("all");
    tcase_add_loop_test(all_tests, test, 0, rows);
}

static const char *last_message(const gmn_context *ctx)
{
    const char *message = "";
    for (size_t i = 0; gmn_diagnostic_at(ctx, i); i++)
        message = gmn_diagnostic_message(gmn_diagnostic_at(ctx, i));
    return message;
}

typedef struct {
    test_body body;
    int row;
} test_call;

static void call_body(gmn_context *ctx, void *argument)
{
    const test_call *call = argument;
    call->body(ctx, call->row);
}

void test_run(test_body body, int row)
{
    gmn_context *ctx = gmn_context_new();
    test_call call = { body, row };
    ck_assert_msg(gmn_run(ctx, call_body, &call) == GMN_OK, "failed: %s", last_message(ctx));
    gmn_context_free(ctx);
}

static const gmn_format *format_named(const gmn_context *ctx, const char *name)
{
    const gmn_format *format = name ? gmn_format_find(ctx, name) : NULL;
    ck_assert_msg(format || !name, "no format %s", name);
    return format;
}

static void release_score(void *score)
{
    gmn_score_free(score);
}

static gmn_score *kept(gmn_context *ctx, gmn_score *score)
{
    ck_assert_msg(score != NULL, "cannot read: %s", last_message(ctx));
    gmn_arena_defer(ctx->scratch, release_score, score);
    return score;
}

/* What the tests read makes good seeds for the fuzzer, which asks for them this way. */
static void save_input(gmn_context *ctx, const char *format, const char *data, size_t size)
{
    const char *folder = getenv("GMN_TEST_INPUTS");
    gmn_reader *reader = NULL;
    if (!folder || gmn_reader_new(ctx, format_named(ctx, format), data, size, NULL, &reader))
        return;
    const char *extensions = gmn_format_extensions(gmn_reader_format(reader));
    gmn_reader_free(reader);
    unsigned name = 0;
    for (size_t i = 0; i < size; i++)
        name = name * 31 + (unsigned char)data[i];
    gmn_store_finish(
        gmn_store_begin(ctx, gmn_arena_printf(ctx->scratch, "%s/%08x.%.*s", folder, name,
                                              (int)strcspn(extensions, " "), extensions)),
        data, size);
}

const char *nth_format(unsigned traits, int row)
{
    gmn_context *ctx = gmn_context_new();
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)); i++)
        if ((gmn_format_traits(format) & traits) == traits && row-- == 0)
            break;
    gmn_context_free(ctx);
    return format ? gmn_format_name(format) : NULL;
}

int count_formats(unsigned traits)
{
    int count = 0;
    while (nth_format(traits, count))
        count++;
    return count;
}

static bool spells_out(const char *source, size_t size, const char *key)
{
    size_t length = strlen(key);
    for (size_t at = 0; at + length < size; at++)
        if (!memcmp(source + at, key, length) && strchr("= ", source[at + length]))
            return true;
    return false;
}

/* A Csound note has any number of fields: p4, p5 and so on. */
static bool is_csound_field(const gmn_tag *tag, const char *key)
{
    return tag->kind == GMN_TAG_SYNTH_FIELDS && key[0] == 'p' && gmn_is_digit(key[1]);
}

const char *find_undeclared_param(const gmn_score *score, const char *source, size_t size)
{
    GMN_EACH(gmn_voice *, voice, score->voices) {
        GMN_EACH(const gmn_node, node, (*voice)->nodes) {
            const gmn_tag *tag = node->kind == GMN_NODE_TAG ? node->tag : NULL;
            GMN_EACH_LINKED(const gmn_param, param, tag ? tag->params : NULL)
                if (param->key && !gmn_tag_kind_declares(tag->kind, param->key) &&
                    !is_csound_field(tag, param->key) && !spells_out(source, size, param->key))
                    return gmn_arena_printf(score->ctx->scratch, "%s of \\%s", param->key,
                                            tag->name);
        }
    }
    return NULL;
}

static void assert_params_declared(const gmn_score *score, const char *source, size_t size)
{
    const char *param = find_undeclared_param(score, source, size);
    ck_assert_msg(!param, "the parameter %s must be declared in libgmn/score/tags/*.def", param);
}

gmn_score *must_read(gmn_context *ctx, const char *format, const void *data, size_t size)
{
    gmn_score *score = NULL;
    save_input(ctx, format, data, size);
    gmn_score_read(ctx, format_named(ctx, format), data, size, &score);
    bool may_be_gmn = !format || !strcmp(format, "gmn");
    assert_params_declared(kept(ctx, score), data, may_be_gmn ? size : 0);
    return score;
}

gmn_score *must_read_text(gmn_context *ctx, const char *format, const char *text)
{
    return must_read(ctx, format, text, strlen(text));
}

gmn_score *must_read_fixture(gmn_context *ctx, const char *name)
{
    gmn_score *score = NULL;
    const char *path = gmn_arena_printf(ctx->scratch, "%s/fixtures/%s", SOURCE_DIR, name);
    gmn_score_read_file(ctx, NULL, path, &score);
    return kept(ctx, score);
}

char *must_write(gmn_score *score, const char *format, size_t *size)
{
    gmn_context *ctx = score->ctx;
    char *data = NULL;
    size_t written = 0;
    gmn_status status = gmn_score_write(score, format_named(ctx, format), &data, &written);
    ck_assert_msg(status == GMN_OK, "cannot write: %s", last_message(ctx));
    gmn_arena_defer(ctx->scratch, gmn_free, data);
    if (size)
        *size = written;
    return data;
}

char *must_convert(gmn_context *ctx, const char *from, const char *text, const char *to)
{
    return must_write(must_read_text(ctx, from, text), to, NULL);
}

void must_set(gmn_context *ctx, const char *option, const char *value)
{
    ck_assert_msg(gmn_context_set(ctx, option, value) == GMN_OK, "%s", last_message(ctx));
}

const gmn_diagnostic *find_diagnostic(const gmn_context *ctx, const char *code, const char *text)
{
    const gmn_diagnostic *found = NULL;
    for (size_t i = 0; (found = gmn_diagnostic_at(ctx, i)) != NULL; i++)
        if (!strcmp(gmn_diagnostic_code(found), code) &&
            strstr(gmn_diagnostic_message(found), text))
            break;
    return found;
}

char *squeezed(gmn_context *ctx, const char *text)
{
    char *copy = gmn_text_trimmed(ctx->scratch, text, strlen(text)), *end = copy;
    for (const char *at = copy; *at; at++)
        if (!gmn_is_space(*at) || !gmn_is_space(at[1]))
            *end++ = (char)(gmn_is_space(*at) ? ' ' : *at);
    *end = '\0';
    return copy;
}

void assert_frac(gmn_frac got, int64_t num, int64_t den)
{
    ck_assert_msg(got.num == num && got.den == den, "got %lld/%lld, wanted %lld/%lld",
                  (long long)got.num, (long long)got.den, (long long)num, (long long)den);
}

void assert_contains(const char *text, const char *wanted)
{
    ck_assert_msg(strstr(text, wanted) != NULL, "no '%s' in: %.3000s", wanted, text);
}

void assert_no_diagnostics(const gmn_context *ctx)
{
    ck_assert_msg(!gmn_diagnostic_at(ctx, 0), "unexpected: %s", last_message(ctx));
}

int main(int argc, char **argv)
{
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    /* Only a hang should meet this, even under sanitizers on a busy machine. */
    tcase_set_timeout(all_tests, 300);
    suite_add_tcase(suite, all_tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
