/* Reading and writing XML, apart from any format. */
#include "formats/common/xml_in.h"
#include "formats/common/xml_out.h"
#include "tests/support.h"

typedef struct {
    gmn_xml_input input;
    gmn_buf seen;
} reading;

static bool stream_root(void *user, gmn_xml *node, size_t depth)
{
    (void)user, (void)node;
    return depth == 0;
}

/* Notes the text and the `x` of each <b>, and reports all else. */
static void note_tree(void *user, gmn_xml *node, size_t depth)
{
    (void)depth;
    gmn_buf *seen = &((reading *)user)->seen;
    if (gmn_xml_seek(node, "b")) {
        const char *x = gmn_xml_attr(node, "x");
        gmn_buf_printf(seen, "%s%s;", x ? x : "", gmn_xml_text(node));
    }
    gmn_xml_report_unused(seen->arena->ctx, node, &(gmn_xml_leftovers){ "id", "dx", NULL, NULL });
}

static void note_child(void *seen, gmn_xml *node, size_t depth)
{
    (void)depth;
    gmn_buf_text(seen, node->children->text);
}

static void report_grandchild(void *ctx, gmn_xml *node, size_t depth)
{
    (void)depth;
    gmn_xml_report_unused(ctx, node->children->children, &(gmn_xml_leftovers){ 0 });
}

static void read_task(gmn_context *ctx, void *job)
{
    static const gmn_xml_handler handler = { stream_root, note_tree, NULL };
    gmn_xml_read(ctx, ((reading *)job)->input, &handler, job);
}

/* NULL if the reading fails. */
static const char *read_xml(gmn_context *ctx, gmn_xml_input input)
{
    reading job = { input, { .arena = ctx->scratch } };
    return gmn_try(ctx, read_task, &job) == GMN_OK ? gmn_buf_string(&job.seen) : NULL;
}

#define BYTES(text)                                                                                \
    {                                                                                              \
        text, sizeof(text) - 1, NULL                                                               \
    }

static const struct {
    gmn_xml_input input;
    const char *seen, *code, *message;
} documents[] = {
    { BYTES("<a><b x='&amp;1'> t&lt;<![CDATA[<]]> </b><b id='2'/></a>"), "&1t<<;;", NULL, NULL },
    { BYTES("\xEF\xBB\xBF\n<?xml version='1.0' encoding='UTF-16'?><a><b>é</b></a>"), "é;", NULL,
      NULL },
    { BYTES("<?xml version='1.0' encoding='ISO-8859-2'?><a><b>\xF8</b></a>"), "ř;", NULL, NULL },
    { BYTES("\xFF\xFE<\0a\0>\0<\0b\0>\0\xE9\0<\0/\0b\0>\0<\0/\0a\0>\0"), "é;", NULL, NULL },
    { BYTES("<a><b>\xE9</b></a>"), "é;", "repaired", "Windows-1252" },
    { BYTES("<a><b>x\1y</b></a>"), "xy;", "repaired", "control character" },
    { BYTES("<!DOCTYPE a [<!ENTITY n 'No'>]><a><b x='&n;&uuml;'>&n;&eacute;</b></a>"), "NoüNoé;",
      NULL, NULL },
    { BYTES("<a><b x='&Lstrok;'>Dvo&rcaron;&aacute;k &odblac;&mdash;</b></a>"), "ŁDvořák ő—;", NULL,
      NULL },
    { BYTES("<!DOCTYPE a [<!ENTITY e SYSTEM 'other.xml'>]><a><b>&e;</b></a>"), ";", "skipped",
      "&e;" },
    { BYTES("<!DOCTYPE a [<!ENTITY e 'x'><!ENTITY f '&e;&e;'>]><a><b>&f;</b></a>"), ";", "skipped",
      "&f;" },
    { BYTES("<a><b><c/></b></a>"), ";", "skipped", "<c> in <b>" },
    { BYTES("<a><b y='1'/></a>"), ";", "skipped", "the y of <b>" },
    { BYTES("<a><b dx='1'/></a>"), ";", "layout", "" },
    { BYTES("<a><b></a>"), NULL, "syntax", "not well formed" },
    { BYTES(""), NULL, "syntax", "not well formed" },
};

TABLE_TEST(documents_are_decoded_and_their_leftovers_reported, documents)
{
    ck_assert_pstr_eq(read_xml(ctx, documents[row].input), documents[row].seen);
    if (documents[row].code)
        ck_assert_ptr_nonnull(find_diagnostic(ctx, documents[row].code, documents[row].message));
    else
        assert_no_diagnostics(ctx);
}

/* libxml2 refuses a document whose entities seem to multiply, which plain letters do not. */
TEST(a_document_may_name_very_many_letters)
{
    gmn_buf document = { .arena = ctx->scratch }, expected = document;
    gmn_buf_text(&document, "<a>");
    for (int i = 0; i < 20000; i++) {
        gmn_buf_text(&document, "<b>&zdot;&eacute;</b>");
        gmn_buf_text(&expected, "żé;");
    }
    gmn_buf_text(&document, "</a>");
    const char *seen = read_xml(ctx, (gmn_xml_input){ document.data, document.size, NULL });
    ck_assert(gmn_text_equal(seen, gmn_buf_string(&expected)));
}

static gmn_buf long_archive(gmn_context *ctx, gmn_buf *expected)
{
    gmn_buf document = { .arena = ctx->scratch }, archive = document;
    gmn_buf_text(&document, "<a>");
    for (int i = 0; i < 20000; i++) {
        gmn_buf_printf(&document, "<b>ü%d</b>", i);
        gmn_buf_printf(expected, "ü%d;", i);
    }
    gmn_buf_text(&document, "</a>");
    gmn_zip_member members[] = { { "first", "1", 1, true },
                                 { "Long.xml", document.data, document.size, false } };
    gmn_zip_write(&archive, members, GMN_COUNTOF(members));
    return archive;
}

TEST_ROWS(a_zip_member_is_streamed_up_to_the_limit, 2)
{
    gmn_buf expected = { .arena = ctx->scratch }, archive = long_archive(ctx, &expected);
    if (row)
        ctx->limits[GMN_LIMIT_UNZIPPED] = 100000;
    gmn_zip *zip = gmn_zip_open(ctx->scratch, archive.data, archive.size);
    ck_assert(!gmn_zip_find(zip, "absent") && gmn_zip_find(zip, "long.xml"));
    const char *seen = read_xml(ctx, (gmn_xml_input){ .zip = zip });
    ck_assert(gmn_text_equal(seen, row ? NULL : gmn_buf_string(&expected)));
}

TEST(places_are_right_in_a_document_of_many_pieces)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_buf_text(&text, "<a>\r\n");
    for (int line = 2; line < 9000; line += 3)
        gmn_buf_text(&text, "  <b>one\ntwo</b>\n\t<b/>\n");
    gmn_buf_text(&text, "   <c/>\n<b><![CDATA[>\n<]]></b>\n</a>");
    const char *seen = read_xml(ctx, (gmn_xml_input){ text.data, text.size, NULL });
    assert_contains(seen, ";one\ntwo;;>\n<;");
    gmn_place place = find_diagnostic(ctx, "skipped", "<c>")->place;
    ck_assert_uint_eq(place.line, 9002);
    ck_assert_uint_eq(place.column, 6);
}

TEST(the_root_is_found_behind_comments_and_declarations)
{
    const char text[] = "<?xml version='1.0'?><!-- <b> --><!DOCTYPE a><n:a x='1'>";
    ck_assert(gmn_xml_root_is(text, strlen(text), "a"));
    ck_assert(!gmn_xml_root_is(text, strlen(text), "b"));
}

TEST(output_is_escaped_and_indented)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_xml_out out = { .buf = &text };
    gmn_xml_open(&out, "a");
    gmn_xml_set(&out, "x", "\"<\n");
    gmn_xml_open(&out, "nothing");
    ck_assert(!gmn_xml_close_if_filled(&out));
    gmn_xml_put(&out, "b", "é&\1\xFF");
    gmn_xml_put(&out, "c", "");
    gmn_xml_put_int(&out, "d", -120);
    gmn_xml_close(&out);
    ck_assert_str_eq(gmn_buf_string(&text),
                     "<a x=\"&#34;&lt;&#10;\">\n\t<b>é&amp;</b>\n\t<c/>\n\t<d>-120</d>\n</a>\n");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "character"));
}

static const char *const gaps[] = { "\n  ", "\r\n\t\t", " \n  ", "\n\n  " };

TABLE_TEST(places_are_right_after_any_indentation, gaps)
{
    const char *text =
        gmn_arena_printf(ctx->scratch, "<a><b><b>x</b>%s<c/></b>%40s</a>", gaps[row], "");
    read_xml(ctx, (gmn_xml_input){ text, strlen(text), NULL });
    gmn_place place = find_diagnostic(ctx, "skipped", "<c>")->place;
    ck_assert_uint_eq(place.line, row == 3 ? 3 : 2);
    ck_assert_uint_eq(place.column, 5);
}

/* Whichever byte of a character a piece ends at, and however much a tree holds. */
TEST_ROWS(a_long_text_and_many_children_arrive_whole, 3)
{
    gmn_buf text = { .arena = ctx->scratch }, document = text;
    for (int i = 0; i < 40000; i++)
        gmn_buf_text(&text, "\xE2\x82\xAC");
    gmn_buf_printf(&document, "<a>%*s<b>%s</b><b x='1'>", row, "", gmn_buf_string(&text));
    for (int i = 0; i < 3000; i++)
        gmn_buf_text(&document, "<c y='2'/>");
    gmn_buf_text(&document, "</b></a>");
    gmn_buf_text(&text, ";1;");
    const char *seen = read_xml(ctx, (gmn_xml_input){ document.data, document.size, NULL });
    ck_assert(gmn_text_equal(seen, gmn_buf_string(&text)));
    ck_assert_uint_eq(find_diagnostic(ctx, "skipped", "<c> in <b>")->count, 3000);
}

TABLE_TEST(places_are_right_for_a_first_child, gaps)
{
    const char *text =
        gmn_arena_printf(ctx->scratch, "<a><b><b>%s<c/></b></b>%40s</a>", gaps[row], "");
    gmn_xml_read(ctx, (gmn_xml_input){ text, strlen(text), NULL },
                 &(gmn_xml_handler){ stream_root, report_grandchild, NULL }, ctx);
    gmn_place place = find_diagnostic(ctx, "skipped", "<c>")->place;
    ck_assert_uint_eq(place.line, row == 3 ? 3 : 2);
    ck_assert_uint_eq(place.column, 5);
}

/* What is written in an element, and the text that XML 1.0 makes of it. */
static const char *const contents[][2] = {
    { "G", "G" },
    { "-1.5", "-1.5" },
    { "abcdefghijklmnopqrstuvwxyz", "abcdefghijklmnopqrstuvwxyz" },
    { "a b&amp;c", "a b&c" },
    { "a<!-- b -->c<![CDATA[<]]>", "ac<" },
    { "a\r\n b", "a\n b" },
    { "\n  ", "\n  " },
    { "\n  <![CDATA[a]]>", "\n  a" },
};

TABLE_TEST(a_text_is_whole_however_it_starts, contents)
{
    const char *text =
        gmn_arena_printf(ctx->scratch, "<a><b><b>%s</b></b>%40s</a>", contents[row][0], "");
    gmn_buf seen = { .arena = ctx->scratch };
    gmn_xml_read(ctx, (gmn_xml_input){ text, strlen(text), NULL },
                 &(gmn_xml_handler){ stream_root, note_child, NULL }, &seen);
    ck_assert_str_eq(gmn_buf_string(&seen), contents[row][1]);
}
