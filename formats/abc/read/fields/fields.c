/* Reads a field, whether it stands in the header, on a line of the body or in brackets. */
#include "formats/abc/read/reader.h"

static void add_here(abc_reader *r, gmn_tag *tag)
{
    gmn_abc_add_sign_now(r, gmn_abc_body_voice(r), tag);
}

/* X:1 is not kept, since every tune that stands alone has that number. */
static void read_number(abc_reader *r, const char *value)
{
    while (value[0] == '0' && gmn_is_digit(value[1]))
        value++;
    if (*value && !gmn_text_equal(value, "1"))
        gmn_abc_add_info(r, "number", value);
}

static void read_unit(abc_reader *r, const char *value)
{
    gmn_frac unit = GMN_FRAC_ZERO;
    if (gmn_frac_scan(&value, &unit) && unit.num > 0 && unit.num <= 16 && unit.den <= 1024)
        gmn_abc_settings(r)->unit = unit;
    else
        ABC_SKIPPED(r, "skipped an L: field that is no note length");
}

/* The meter as GMN spells it: "(2+3)/8" is "2+3/8", and "C|" is "C/". */
static const char *meter_text(abc_reader *r, const char *value)
{
    gmn_buf text = { .arena = r->arena };
    for (; *value; value++)
        if (!strchr("() \t", *value))
            gmn_buf_char(&text, (char)(*value == '|' ? '/' : gmn_upper(*value)));
    return gmn_buf_string(&text);
}

/* The first fraction in a text such as "free 4/4" or "3/4 6/8". */
static bool find_meter(abc_reader *r, const char *value, gmn_meter *out)
{
    value += strcspn(value, "0123456789");
    const char *text = gmn_arena_text(r->arena, value, strspn(value, "0123456789/"));
    return strchr(text, '/') && gmn_meter_parse(text, out);
}

static void read_meter(abc_reader *r, const char *value)
{
    gmn_meter meter = GMN_NO_METER;
    const char *text = meter_text(r, value);
    if (*text && !gmn_text_equal(text, "NONE") && !gmn_meter_parse(text, &meter)) {
        if (!find_meter(r, value, &meter)) {
            ABC_SKIPPED(r, "skipped an M: field that is no meter");
            return;
        }
        ABC_REPAIRED(r, "read only the first fraction of an M: field");
    }
    abc_settings *set = gmn_abc_settings(r);
    if (!gmn_text_equal(set->meter.text, meter.text))
        set->changed |= ABC_NEW_METER;
    set->meter = meter;
}

static void read_tempo(abc_reader *r, const char *value)
{
    if (!r->header.in_body) { /* it may count in a unit that is not known yet */
        r->header.tempo.text = value;
        r->header.tempo.line = r->position.line;
        return;
    }
    gmn_tag *tag = gmn_abc_read_tempo(r, value, gmn_abc_settings(r)->unit);
    if (tag)
        add_here(r, tag);
}

static void read_part(abc_reader *r, const char *value)
{
    if (!*value)
        return;
    if (!r->header.has_key) {
        r->parts.order.text = value;
        r->parts.order.line = r->position.line;
        return;
    }
    const char *label = gmn_abc_unescape_value(r->arena, value);
    r->parts.fresh_label = gmn_tag_with_text(r->score, GMN_TAG_MARK, label);
    add_here(r, r->parts.fresh_label);
    if (gmn_is_upper(label[0]) && !label[1])
        r->parts.labels |= 1U << (label[0] - 'A');
    if (r->parts.order.text)
        gmn_abc_end_section(r, r->voice);
}

static void define_symbol(abc_reader *r, const char *value)
{
    char letter = gmn_upper(*value);
    const char *equals = *value ? gmn_skip_spaces(value + 1) : value;
    if (*equals != '=' || !(letter == '~' || (letter >= 'H' && letter <= 'W'))) {
        ABC_SKIPPED(r, "skipped a U: field that does not define one of ~, H to W and h to w");
        return;
    }
    const char *meaning = gmn_skip_spaces(equals + 1);
    bool delimited = *meaning == '!' || *meaning == '+' || *meaning == '"';
    r->definitions.symbols[(unsigned char)*value] =
        delimited ? meaning : gmn_arena_printf(r->arena, "!%s!", meaning);
}

static void read_remark(abc_reader *r, const char *value)
{
    r->pending.is_tempo = r->position.token && gmn_text_equal(value, ABC_TEMPO_REMARK);
    r->pending.is_jump = r->position.token && gmn_text_equal(value, ABC_JUMP_REMARK);
}

/* In the header there are no notes to align with, so a w: line is taken for a W: line. */
static void read_lyrics(abc_reader *r, const char *value)
{
    if (r->header.has_key)
        gmn_abc_read_lyrics(r, value);
    else
        gmn_abc_read_catalogue_field(r, 'W', value);
}

static void read_spacing(abc_reader *r, const char *value)
{
    (void)value;
    gmn_report_layout(r->ctx, gmn_abc_place(r));
}

static void (*const field_readers[128])(abc_reader *r, const char *value) = {
    ['E'] = read_spacing,
    ['I'] = gmn_abc_read_directive,
    ['K'] = gmn_abc_read_key,
    ['L'] = read_unit,
    ['M'] = read_meter,
    ['P'] = read_part,
    ['Q'] = read_tempo,
    ['U'] = define_symbol,
    ['V'] = gmn_abc_read_voice,
    ['X'] = read_number,
    ['m'] = gmn_abc_define_macro,
    ['r'] = read_remark,
    ['s'] = gmn_abc_read_symbol_line,
    ['w'] = read_lyrics,
};

void gmn_abc_read_field(abc_reader *r, char letter, const char *value)
{
    void (*read)(abc_reader *, const char *) = field_readers[(unsigned char)letter];
    if (read) {
        gmn_abc_end_prose(r);
        read(r, value);
    } else if (!gmn_abc_read_catalogue_field(r, letter, value)) {
        gmn_report(r->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR, gmn_abc_place(r),
                   "skipped the unknown field %c:", letter);
    }
}

void gmn_abc_finish_fields(abc_reader *r)
{
    r->position.line = r->header.tempo.line;
    gmn_tag *tempo = r->header.tempo.text
                         ? gmn_abc_read_tempo(r, r->header.tempo.text, r->header.defaults.unit)
                         : NULL;
    if (tempo) { /* before any tempo that the body sets at the same moment */
        abc_voice *top = r->voices.at[0];
        gmn_abc_add_sign(r, top, (abc_sign){ 0 });
        memmove(top->signs.at + 1, top->signs.at, (top->signs.count - 1) * sizeof(abc_sign));
        top->signs.at[0] = (abc_sign){ .tag = tempo, .time = GMN_FRAC_ZERO };
    }
    r->position.line = r->parts.order.line;
    if (r->parts.order.text)
        gmn_abc_read_part_order(r, r->parts.order.text);
}
