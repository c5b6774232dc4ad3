/* Words, dynamics, lines and other signs at a moment. */
#include "formats/musicxml/read/reader.h"
#include "score/signs/dynamics.h"
#include "score/signs/playing_words.h"
#include "score/signs/tempo_words.h"

/* An <offset> shorter than this is a matter of layout. */
#define LARGEST_NUDGE ((gmn_frac){ 1, 16 })

typedef struct {
    mx_reader *r;
    mx_signs signs;
    size_t texts;   /* added so far */
    gmn_xml *sound; /* until it has been read */
} direction;

static void add(const direction *d, gmn_tag *tag)
{
    gmn_mx_add(d->r, tag, d->signs.offset, d->signs.staff, GMN_EDGE_NONE);
}

/*
 * The words that wait in case a <sound> or <metronome> is about them become plain text. Those of a
 * run keep the blanks that part them.
 */
static void add_waiting_words(direction *d, bool more_follow)
{
    gmn_score *score = d->r->score;
    gmn_xml *node = d->signs.words;
    d->signs.words = NULL;
    if (!node)
        return;
    gmn_tag *tag = gmn_tag_with_text(
        score, GMN_TAG_TEXT,
        more_follow || d->texts || d->r->keeps_layout ? node->text : gmn_xml_text(node));
    gmn_tag_set_side(score, tag, d->signs.side ? d->signs.side : GMN_SIDE_ABOVE);
    char style[4] = "";
    for (const mx_pair *font = gmn_mx_font_styles; font->name; font++)
        if (gmn_text_equal(gmn_xml_attr(node, font->name), font->value))
            style[strlen(style)] = *font->value;
    if (*style)
        gmn_tag_set_text(score, tag, GMN_PARAM_FATTRIB, style);
    gmn_mx_read_fields(score, node, gmn_mx_words_fields, tag);
    gmn_mx_keep_layout(d->r, node, tag, GMN_FIRST_END);
    if (d->texts++)
        gmn_tag_set_text(score, tag, GMN_PARAM_FOLLOWS, "true");
    add(d, tag);
}

static void read_words(direction *d, gmn_xml *node)
{
    const char *text = gmn_skip_spaces(node->text);
    /* A run of blanks alone moves the words that follow it. */
    if (d->r->keeps_layout && *node->text && !*text && gmn_xml_is(node->next, "words"))
        text = node->text;
    if (!*text && *node->text)
        gmn_report_layout(d->r->ctx, gmn_xml_place(node));
    d->signs.has_blank_words |= gmn_text_equal(text, MX_NO_WORDS);
    if (!*text || gmn_text_equal(text, MX_NO_WORDS))
        return;
    if (d->signs.metronome && (d->signs.words || d->r->keeps_layout)) {
        /* The tempo is complete, and these words come after it. */
        gmn_mx_read_playback(d->r, d->sound, &d->signs);
        d->sound = NULL;
        d->texts++;
    }
    add_waiting_words(d, true);
    d->signs.words = node;
}

/*
 * Gives words that are all of one element the blanks that it has round them. The writer parts them
 * from the sign by one blank where they have none on that side, unless the tag is not `spaced`.
 */
static void keep_blanks(const mx_reader *r, const gmn_xml *words, gmn_tag *tag)
{
    size_t length = strlen(words->text);
    const char *bare = gmn_text_trimmed(r->arena, words->text, length);
    if (!*bare || gmn_is_standard_dynamic(bare))
        return;
    GMN_EACH_LINKED(const gmn_param, param, tag->params) {
        if (!gmn_text_equal(param->text, bare))
            continue;
        if ((gmn_text_equal(param->key, GMN_PARAM_BEFORE) &&
             !gmn_is_space(words->text[length - 1])) ||
            (gmn_text_equal(param->key, GMN_PARAM_AFTER) && !gmn_is_space(*words->text)))
            gmn_tag_set_text(r->score, tag, GMN_PARAM_SPACED, "false");
        gmn_tag_set_text(r->score, tag, param->key, words->text);
        return;
    }
}

gmn_tag *gmn_mx_read_dynamics(mx_reader *r, gmn_xml *node)
{
    gmn_dynamic_words words = gmn_dynamic_words_new(r->arena);
    GMN_EACH_LINKED(gmn_xml, sign, node->children) {
        bool other = gmn_xml_is(sign, "other-dynamics");
        const char *text =
            other ? gmn_text_trimmed(r->arena, sign->text, strlen(sign->text)) : sign->name;
        bool standard = gmn_is_standard_dynamic(text);
        sign->used = other || standard;
        if (other && standard)
            gmn_report(r->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                       gmn_xml_place(sign),
                       "took a dynamic that is spelled out in letters as the usual sign");
        if (sign->used)
            gmn_dynamic_words_add(&words, text);
    }
    gmn_tag *tag = gmn_tag_for_dynamic_words(r->score, &words);
    GMN_EACH_LINKED(const gmn_xml, sign, r->keeps_layout ? node->children : NULL)
        if (gmn_xml_is(sign, "other-dynamics"))
            keep_blanks(r, sign, tag);
    return tag;
}

static void read_dynamics(direction *d, gmn_xml *node)
{
    gmn_tag *tag = d->signs.dynamics = gmn_mx_read_dynamics(d->r, node);
    gmn_tag_set_side(d->r->score, tag, d->signs.side);
    gmn_mx_keep_layout(d->r, node, tag, GMN_FIRST_END);
    add(d, tag);
}

/* For the direction that was added last. */
static void keep_layout(const direction *d, gmn_xml *node)
{
    const gmn_direction *last = &GMN_LAST(d->r->part->part->directions);
    gmn_mx_keep_layout(d->r, node, last->tag,
                       last->edge == GMN_EDGE_STOP ? GMN_SECOND_END : GMN_FIRST_END);
}

static void read_octave_shift(direction *d, gmn_xml *node)
{
    gmn_edge edge = gmn_mx_edge_of(node);
    int64_t size = gmn_xml_int(gmn_xml_attr(node, "size"), 8), octaves = GMN_CLAMP(size, 8, 64) / 7;
    if (edge == GMN_EDGE_NONE) {
        gmn_xml_use_all(node);
        return;
    }
    bool lowers = gmn_text_equal(gmn_xml_attr(node, "type"), "up");
    if (edge == GMN_EDGE_START && !d->r->keeps_layout &&
        d->signs.side == (lowers ? GMN_SIDE_ABOVE : GMN_SIDE_BELOW))
        gmn_report_layout(d->r->ctx, gmn_xml_place(node));
    gmn_tag *tag = gmn_tag_new(d->r->score, GMN_TAG_OCT);
    gmn_tag_set_int(d->r->score, tag, GMN_PARAM_I, lowers ? -octaves : octaves);
    if (d->r->keeps_layout)
        gmn_tag_set_side(d->r->score, tag, d->signs.side);
    gmn_mx_add(d->r, gmn_mx_pair(d->r, node, edge, tag, NULL), d->signs.offset, d->signs.staff,
               edge);
    keep_layout(d, node);
}

static void add_list(const direction *d, gmn_tag_kind kind, gmn_buf *text)
{
    gmn_tag *tag = gmn_tag_with_text(d->r->score, kind, gmn_buf_string(text));
    gmn_mx_keep_side(d->r, tag, d->signs.side);
    add(d, tag);
}

static void read_harp_pedals(direction *d, gmn_xml *node)
{
    gmn_buf text = { .arena = d->r->arena };
    char name[GMN_PITCH_NAME_SIZE];
    gmn_pitch pitch;
    GMN_XML_EACH(pedal, node, "pedal-tuning")
        if (gmn_mx_read_pitch(pedal, "pedal-step", "pedal-alter", NULL, &pitch))
            gmn_buf_printf(&text, "%s%s", text.size ? " " : "", gmn_pitch_name(pitch, false, name));
    add_list(d, GMN_TAG_HARP_PEDALS, &text);
    keep_layout(d, node);
}

static void read_scordatura(direction *d, gmn_xml *node)
{
    gmn_buf text = { .arena = d->r->arena };
    char name[GMN_PITCH_NAME_SIZE];
    gmn_pitch pitch;
    GMN_XML_EACH(accord, node, "accord")
        if (gmn_mx_read_pitch(accord, "tuning-step", "tuning-alter", "tuning-octave", &pitch))
            gmn_buf_printf(&text, "%s%lld=%s", text.size ? " " : "",
                           (long long)gmn_xml_int(gmn_xml_attr(accord, "string"), 1),
                           gmn_pitch_name(pitch, true, name));
    add_list(d, GMN_TAG_SCORDATURA, &text);
}

gmn_tag *gmn_mx_read_sign(mx_reader *r, mx_home home, gmn_xml *node, gmn_frac offset, int staff)
{
    const mx_mark *mark = gmn_mx_mark_of_element(&r->marks, home, node);
    if (!mark)
        return NULL;
    bool is_line = gmn_tag_table[mark->kind].role == GMN_ROLE_LINE;
    gmn_edge edge = is_line ? gmn_mx_edge_of(node) : GMN_EDGE_NONE;
    if (is_line && edge == GMN_EDGE_NONE) {
        gmn_xml_use_all(node);
        return NULL;
    }
    gmn_tag *tag = edge == GMN_EDGE_STOP ? gmn_tag_new(r->score, mark->kind)
                                         : gmn_mx_read_mark(r->score, mark, node);
    node->used = true;
    if (is_line)
        tag = gmn_mx_pair(r, node, edge, tag, NULL);
    if (edge == GMN_EDGE_STOP)
        gmn_mx_read_fields(r->score, node, gmn_mx_stop_fields(tag->kind), tag);
    gmn_mx_add(r, tag, offset, staff, edge);
    return edge == GMN_EDGE_STOP ? NULL : tag;
}

static void read_sign(const direction *d, mx_home home, gmn_xml *node)
{
    size_t before = d->r->part->part->directions.count;
    gmn_tag *tag = gmn_mx_read_sign(d->r, home, node, d->signs.offset, d->signs.staff);
    if (tag)
        gmn_mx_keep_side(d->r, tag, d->signs.side);
    if (home == MX_DIRECTION_TYPE && d->r->part->part->directions.count > before)
        keep_layout(d, node);
}

static void read_listed(direction *d, gmn_xml *node)
{
    read_sign(d, MX_DIRECTION_TYPE, node);
}

static void read_percussion(direction *d, gmn_xml *node)
{
    GMN_EACH_LINKED(gmn_xml, child, node->children)
        read_sign(d, MX_PERCUSSION, child);
}

/* A change of pedal is both of GUIDO's signs. */
static void read_pedal(direction *d, gmn_xml *node)
{
    const char *type = gmn_xml_attr(node, "type");
    d->signs.has_pedal = true;
    gmn_xml_attr(node, "number");
    if (gmn_text_equal(type, "change")) {
        gmn_tag *lift = gmn_tag_new(d->r->score, GMN_TAG_PEDAL_OFF);
        gmn_tag_set_text(d->r->score, lift, GMN_PARAM_CHANGE, "true");
        add(d, lift);
    }
    if (gmn_text_equal(type, "continue"))
        gmn_xml_use_all(node);
    else
        read_listed(d, node);
}

/* Holds a sign for gmn_mx_read_playback(); one that is held already is added first. */
static void hold(direction *d, gmn_xml **place, gmn_xml *node)
{
    if (*place)
        gmn_mx_read_playback(d->r, NULL, &d->signs);
    *place = node;
}

static void read_metronome(direction *d, gmn_xml *node)
{
    hold(d, &d->signs.metronome, node);
}

static void read_jump_sign(direction *d, gmn_xml *node)
{
    hold(d, gmn_xml_is(node, "segno") ? &d->signs.segno : &d->signs.coda, node);
}

static const struct {
    const char *name;
    void (*read)(direction *d, gmn_xml *node);
} elements[] = {
    { "dynamics", read_dynamics },
    { "words", read_words },
    { "metronome", read_metronome },
    { "pedal", read_pedal },
    { "octave-shift", read_octave_shift },
    { "segno", read_jump_sign },
    { "coda", read_jump_sign },
    { "harp-pedals", read_harp_pedals },
    { "scordatura", read_scordatura },
    { "percussion", read_percussion },
};

/* Without a placement, the height of the first sign over the top line tells. */
static gmn_side side_of(const gmn_xml *node)
{
    gmn_side side = gmn_mx_side(node);
    const gmn_xml *type = gmn_xml_child(node, "direction-type");
    const char *height = side || !type ? NULL : gmn_mx_peek(type->children, "default-y");
    return !height ? side : gmn_xml_real(height, 0) > -20 ? GMN_SIDE_ABOVE : GMN_SIDE_BELOW;
}

static bool is_heard(const gmn_tag *tag)
{
    const gmn_param *text = tag->kind == GMN_TAG_TEXT ? gmn_tag_peek(tag, GMN_PARAM_TEXT) : NULL;
    if (text)
        return gmn_manner_in_words(text->text) ||
               gmn_tempo_words(text->text, false) != GMN_WORDS_NOTHING;
    return !gmn_tag_has_flag(tag, GMN_TAG_SILENT) && !gmn_tag_has_flag(tag, GMN_TAG_DRAWN);
}

/* When a direction is heard. Its <offset> only moves what is printed, unless it says otherwise. */
static gmn_frac time_heard(mx_reader *r, const gmn_xml *node, gmn_frac printed)
{
    const gmn_xml *sound = gmn_xml_child(node, "sound"), *offset = gmn_xml_child(node, "offset");
    if (sound && gmn_xml_child(sound, "offset"))
        return gmn_mx_offset_time(r, sound);
    return offset && !gmn_text_equal(gmn_xml_attr(offset, "sound"), "yes") ? r->now.exact : printed;
}

/*
 * Moves the signs from `first` on that have a sound to where they are heard. Each keeps the
 * distance to its printed place, unless that is only a nudge. Lines and jumps stay where they are.
 */
static void move_to_sound(mx_reader *r, const gmn_xml *node, size_t first, gmn_frac printed)
{
    gmn_frac heard = time_heard(r, node, printed), shift = gmn_frac_sub(printed, heard);
    gmn_part *part = r->part->part;
    for (size_t i = first; shift.num && i < part->directions.count; i++) {
        gmn_direction *sign = &part->directions.at[i];
        if (sign->edge || !is_heard(sign->tag) || gmn_tag_is_jump(sign->tag) ||
            !gmn_frac_equal(sign->offset, printed))
            continue;
        sign->offset = heard;
        if (!r->keeps_layout &&
            gmn_frac_less(gmn_frac_max(shift, gmn_frac_scale(shift, -1, 1)), LARGEST_NUDGE))
            gmn_report_layout(r->ctx, gmn_xml_place(node));
        else if (sign->tag->kind != GMN_TAG_SWING)
            gmn_tag_set_frac(r->score, sign->tag, GMN_PARAM_OFFSET, shift);
    }
}

/* dacapo="no" beside the words of a jump says that they are only printed. */
static void mark_unplayed(mx_reader *r, const gmn_xml *node, size_t first)
{
    const gmn_part *part = r->part->part;
    if (!gmn_text_equal(gmn_xml_attr(gmn_xml_child(node, "sound"), "dacapo"), "no"))
        return;
    for (size_t i = first; i < part->directions.count; i++)
        if (gmn_words_jump_back(part->directions.at[i].tag))
            gmn_tag_set_text(r->score, part->directions.at[i].tag, GMN_PARAM_PLAYED, "false");
}

void gmn_mx_read_direction(mx_reader *r, gmn_xml *node)
{
    size_t first = r->part->part->directions.count;
    direction d = { r,
                    { .offset = gmn_mx_offset_time(r, node),
                      .staff = gmn_mx_staff(r, gmn_xml_child_text(node, "staff"), 0),
                      .side = side_of(node) },
                    .sound = gmn_xml_child(node, "sound") };
    gmn_xml_child(node, "voice");
    GMN_XML_EACH(type, node, "direction-type") {
        GMN_EACH_LINKED(gmn_xml, sign, type->children) {
            size_t row = 0;
            while (row < GMN_COUNTOF(elements) && !gmn_xml_is(sign, elements[row].name))
                row++;
            sign->used = row < GMN_COUNTOF(elements);
            if (r->keeps_layout && !gmn_mx_is_one_of("words|metronome", sign->name) &&
                !d.signs.metronome &&
                (!d.sound || (d.sound->attribute_count == 1 && gmn_mx_peek(d.sound, "dynamics"))))
                add_waiting_words(&d, false); /* so that the signs keep their order */
            (sign->used ? elements[row].read : read_listed)(&d, sign);
        }
    }
    gmn_mx_read_playback(r, d.sound, &d.signs);
    add_waiting_words(&d, false);
    move_to_sound(r, node, first, d.signs.offset);
    mark_unplayed(r, node, first);
    if (r->keeps_layout)
        gmn_mx_read_direction_layout(r, node, first);
}
