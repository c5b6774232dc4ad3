/* Parses the brackets of GMN: voices, chords, ranges and segments. It uses a stack, not recursion.
 */
#include "core/files/encoding.h"
#include "core/text.h"
#include "formats/gmn/read/syntax.h"

/* A bare sequence is a member of a segment, or a lone chord, that has no brackets around it. */
typedef enum { SEQUENCE, BARE_SEQUENCE, SEGMENT, CHORD, RANGE } bracket_kind;

typedef struct {
    bracket_kind kind;
    uint32_t line;
    bool has_member; /* of a segment: since its last comma */
    gmn_carry outer; /* to go on with after a sequence */
} bracket;

typedef struct {
    gmn_scanner s;
    GMN_VEC(bracket) open;
    bool in_chord, member_has_event;
} parser;

static const struct {
    gmn_item_kind opening, closing;
    char closer;
    const char *name, *expected;
} brackets[] = {
    [SEQUENCE] = { GMN_ITEM_SEQUENCE, GMN_ITEM_SEQUENCE_END, ']', "sequence", "']'" },
    [BARE_SEQUENCE] = { GMN_ITEM_SEQUENCE, GMN_ITEM_SEQUENCE_END, 0, "segment", "',' or '}'" },
    [SEGMENT] = { GMN_ITEM_SEGMENT, GMN_ITEM_SEGMENT_END, '}', "segment", "',' or '}'" },
    [CHORD] = { GMN_ITEM_CHORD, GMN_ITEM_CHORD_END, '}', "chord", "',' or '}'" },
    [RANGE] = { GMN_ITEM_RANGE, GMN_ITEM_RANGE_END, ')', "range", "')'" },
};

static void emit_mark(parser *p, gmn_item_kind kind, bool is_written)
{
    gmn_token token;
    gmn_scan_begin(&p->s, &token, kind);
    p->s.at += is_written;
    p->s.sink(p->s.user, &token);
}

static void push(parser *p, bracket_kind kind)
{
    gmn_scanner *s = &p->s;
    *GMN_PUSH(s->arena, p->open) = (bracket){ kind, s->line, false, s->carry };
    if (p->open.count > s->ctx->limits[GMN_LIMIT_NESTING])
        gmn_check_limit(s->ctx, GMN_LIMIT_NESTING, p->open.count, gmn_scan_place(s));
}

static void open_bracket(parser *p, bracket_kind kind)
{
    push(p, kind);
    if (kind == SEQUENCE)
        p->s.carry = GMN_CARRY_AT_START;
    p->in_chord = kind == CHORD;
    p->member_has_event = false;
    emit_mark(p, brackets[kind].opening, kind != BARE_SEQUENCE);
}

static void close_bracket(parser *p)
{
    const bracket *closed = &p->open.at[--p->open.count];
    if (closed->kind == SEQUENCE || closed->kind == BARE_SEQUENCE)
        p->s.carry = closed->outer;
    if (closed->kind == CHORD)
        p->in_chord = false;
    emit_mark(p, brackets[closed->kind].closing, closed->kind != BARE_SEQUENCE);
}

static _Noreturn void fail_unclosed(const parser *p, const char *also)
{
    const bracket *inner = &GMN_LAST(p->open);
    gmn_scan_expected(&p->s,
                      gmn_arena_printf(p->s.arena, "%s%s in the %s from line %lu", also,
                                       brackets[inner->kind].expected, brackets[inner->kind].name,
                                       (unsigned long)inner->line));
}

/* Past a tag's name and the colon of its id, which is not the colon of a fret. */
static const char *past_tag_name(const char *text)
{
    text = gmn_past_blanks(*text == '|' ? text + 1 : gmn_name_end(text + 1));
    return text + (*text == ':');
}

/* Past whatever starts here and may hide a bracket; NULL if it is never closed. */
static const char *past_cover(const char *text)
{
    if (*text == '"' || *text == '\'')
        return gmn_string_end(text);
    if (*text == '\\' || *text == '|')
        return past_tag_name(text);
    if (*text == ':') {
        text += 1 + strcspn(text + 1, ":\n");
        return *text == ':' ? text + 1 : NULL;
    }
    return *text == '%' || (*text == '(' && text[1] == '*') ? gmn_comment_end(text) : text + 1;
}

/* Braces are a chord unless they hold brackets or braces. */
static bool opens_segment(const char *text)
{
    static const bool matters[256] = {
        [0] = true,    ['['] = true, [']'] = true, ['{'] = true,  ['}'] = true, ['"'] = true,
        ['\''] = true, ['%'] = true, ['('] = true, ['\\'] = true, ['|'] = true, [':'] = true,
    };
    for (text++; text; text = past_cover(text)) {
        while (!matters[(unsigned char)*text])
            text++;
        if (*text == '[' || *text == '{')
            return true;
        if (!*text || *text == ']' || *text == '}')
            return false;
    }
    return false;
}

/* Moves to the next character that means something, going in and out of variables. */
static char next_character(gmn_scanner *s)
{
    for (gmn_scan_blanks(s); *s->at == '$'; gmn_scan_blanks(s))
        gmn_scan_splice(s);
    return *s->at;
}

static void step_in_segment(parser *p, char c)
{
    bracket *segment = &GMN_LAST(p->open);
    if (!segment->has_member) {
        if (!c || strchr(",}])", c))
            gmn_scan_expected(&p->s, "'[' to start a voice");
        segment->has_member = true;
        open_bracket(p, c == '[' ? SEQUENCE : BARE_SEQUENCE);
    } else if (c == ',') {
        segment->has_member = false;
        emit_mark(p, GMN_ITEM_COMMA, true);
    } else if (c == '}') {
        close_bracket(p);
    } else {
        fail_unclosed(p, "");
    }
}

static void end_chord_member(parser *p, char c)
{
    if (!p->member_has_event)
        gmn_scan_expected(&p->s, "a note in the chord");
    p->member_has_event = false;
    if (c == ',')
        emit_mark(p, GMN_ITEM_COMMA, true);
    else
        close_bracket(p);
}

static void read_closer(parser *p, char c)
{
    bracket_kind inner = GMN_LAST(p->open).kind;
    if (inner == CHORD && (c == ',' || c == '}'))
        end_chord_member(p, c);
    else if (inner == BARE_SEQUENCE || (c && c == brackets[inner].closer))
        close_bracket(p);
    else
        fail_unclosed(p, "");
}

static void read_event(parser *p)
{
    if (p->in_chord && p->member_has_event)
        fail_unclosed(p, "");
    gmn_token token;
    if (!gmn_scan_event(&p->s, &token))
        fail_unclosed(p, "a note, a tag or ");
    p->member_has_event = true;
    p->s.sink(p->s.user, &token);
}

static void read_tag(parser *p)
{
    /* The overview paper writes the event `empty` as if it were a tag. */
    const char *after_empty = p->s.at[1] == 'e' ? gmn_text_after(p->s.at, "\\empty") : NULL;
    if (after_empty && (*after_empty == '*' || *after_empty == '/')) {
        read_event(p);
        return;
    }
    gmn_token token;
    gmn_scan_tag(&p->s, &token);
    if (token.item.kind == GMN_ITEM_RANGE)
        push(p, RANGE);
    p->s.sink(p->s.user, &token);
}

static void step_in_music(parser *p, char c)
{
    if (c == '\\' || c == '|')
        read_tag(p);
    else if (!c || c == ',' || c == ')' || c == ']' || c == '}')
        read_closer(p, c);
    else if (p->in_chord || (c != '[' && c != '{'))
        read_event(p);
    else if (c == '[')
        open_bracket(p, SEQUENCE);
    else
        open_bracket(p, opens_segment(p->s.at) ? SEGMENT : CHORD);
}

static void open_score(parser *p)
{
    gmn_scanner *s = &p->s;
    for (gmn_scan_blanks(s); *s->at == '$'; gmn_scan_blanks(s))
        gmn_scan_definition(s);
    if (*s->at == '[') {
        open_bracket(p, SEQUENCE);
        return;
    }
    if (*s->at != '{')
        gmn_scan_expected(s, "'[' or '{' to start the score");
    char first = *gmn_past_blanks(s->at + 1);
    if (first != '}' && first != '$' && !opens_segment(s->at)) {
        open_bracket(p, BARE_SEQUENCE);
        open_bracket(p, CHORD);
        return;
    }
    open_bracket(p, SEGMENT);
    GMN_LAST(p->open).has_member = first == '}';
}

void gmn_syntax_parse(gmn_context *ctx, const char *data, size_t size, gmn_token_sink sink,
                      void *user)
{
    gmn_arena *arena = gmn_arena_child(ctx->scratch);
    size_t length = 0;
    const char *text = gmn_decode_text(arena, data, size, NULL, &length);
    parser p = { .s = { ctx, arena, sink, user, .text = text, .at = text, .line = 1,
                        .fresh_line = true, .carry = GMN_CARRY_AT_START } };
    p.s.variables.arena = p.s.texts.arena = p.s.comment.arena = arena;
    open_score(&p);
    while (p.open.count) {
        char c = next_character(&p.s);
        bracket_kind inner = GMN_LAST(p.open).kind;
        if (inner == SEGMENT)
            step_in_segment(&p, c);
        else if (inner == BARE_SEQUENCE && p.open.count == 1)
            close_bracket(&p);
        else
            step_in_music(&p, c);
    }
    if (next_character(&p.s))
        gmn_scan_expected(&p.s, "nothing after the score");
    gmn_arena_clear(arena);
}
