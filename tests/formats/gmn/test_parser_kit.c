/* The callbacks of <gmn/parser.h>. */
#include "core/buf.h"
#include "tests/support.h"

#include <gmn/parser.h>

static bool log_note(void *log, const gmn_item *item)
{
    gmn_buf_printf(log, "%s:%d:%+d:%d:%d/%d:%d ", item->text, item->step, item->alter, item->octave,
                   (int)item->value.num, (int)item->value.den, item->dots);
    return true;
}

static bool log_kind(void *log, const gmn_item *item)
{
    static const char *const names[] = { "note", "tab", "rest", "empty", "hole", "tag", "(", ")",
                                         "[",    "]",   "{{",   "}}",    "{",    "}",   ",", "%" };
    gmn_buf_printf(log, "%s ", names[item->kind]);
    return true;
}

static bool log_tag(void *log, const gmn_item *item)
{
    gmn_buf_printf(log, "%s:%u", item->text, item->id);
    for (const gmn_argument *a = item->arguments; a; a = a->next)
        gmn_buf_printf(log, " %s=%c'%s'%d%s", a->name ? a->name : "", "snw"[a->type], a -> text,
                       (int)(a->number * 10), a -> unit);
    return true;
}

static bool log_place(void *log, const gmn_item *item)
{
    gmn_buf_printf(log, "%u:%u ", item->line, item->column);
    return true;
}

static bool stop(void *log, const gmn_item *item)
{
    return !log_kind(log, item);
}

#define ALL(callback) callback, callback, callback, callback, callback
enum { SIZE = sizeof(gmn_parser_callbacks) };

static const struct {
    const char *gmn;
    gmn_parser_callbacks callbacks;
    const char *log;
} parses[] = {
    { "{[\\slur({c,e}) _ | empty], % x\n[s1:0: ref<a>]}",
      { SIZE, ALL(log_kind) },
      "{{ [ ( { note , note } ) rest tag empty ] , % [ tab hole ] }}" },
    { "[{c, [d]}]", { SIZE, ALL(log_kind) }, "[ {{ [ note ] , [ note ] }} ]" },
    { "[fis#2*2/4. la&]", { SIZE, .note = log_note }, "fis:3:+2:2:2/4:1 la:5:-1:2:2/4:1" },
    { "$n=3; [\\slurBegin:7<\"a\\\"\", dy=-2.5hs, up, $n>]",
      { SIZE, .tag = log_tag },
      "slurBegin:7 =s'a\"'0 dy=n'-2.5'-25hs =w'up'0 =n'3'30" },
    { "[\\bar<2>]", { SIZE, .tag = log_tag }, "bar:0 =n'2'20" },
    { "$v=\"d\ne\";\n[\\t<\"é\"> c (*\n*) $v]", { SIZE, .note = log_place }, "3:10 4:4 4:4" },
    { "[c _ this is never reached", { SIZE, .note = log_kind, .rest = stop }, "note rest" },
    /* A caller that was built when there were fewer callbacks. */
    { "[c _ |]", { offsetof(gmn_parser_callbacks, tag), ALL(log_kind) }, "note rest" },
};

TABLE_TEST(callbacks_get_the_items_in_order, parses)
{
    gmn_buf log = { .arena = ctx->scratch };
    const char *gmn = parses[row].gmn;
    ck_assert_int_eq(gmn_parse(ctx, gmn, strlen(gmn), &parses[row].callbacks, &log), GMN_OK);
    ck_assert_str_eq(squeezed(ctx, gmn_buf_string(&log)), parses[row].log);
    assert_no_diagnostics(ctx);
}

TEST(items_before_an_error_are_delivered)
{
    gmn_buf log = { .arena = ctx->scratch };
    gmn_parser_callbacks callbacks = { SIZE, ALL(log_kind) };
    ck_assert_int_eq(gmn_parse(ctx, "[c ?]", 5, &callbacks, &log), GMN_ERR_SYNTAX);
    ck_assert_str_eq(gmn_buf_string(&log), "[ note ");
}

TEST(callbacks_need_their_size)
{
    ck_assert_int_eq(gmn_parse(ctx, "[c]", 3, NULL, NULL), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_parse(ctx, "[c]", 3, &(gmn_parser_callbacks){ 0 }, NULL), GMN_ERR_USAGE);
}
