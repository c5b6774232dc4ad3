/* Syllables. */
#include "formats/musicxml/read/reader.h"

enum { MOST_VERSES = 999 };

/* The verse that a label such as "2" or "part1verse2" numbers; 0 if it is a name. */
static int number_in(const char *label)
{
    const char *digits = strchr(label, '\0');
    while (digits > label && gmn_is_digit(digits[-1]))
        digits--;
    int64_t number = gmn_xml_int(digits, 0);
    return number >= 1 && number <= MOST_VERSES && (digits == label || !gmn_names_chorus(label))
               ? (int)number
               : 0;
}

/* Named lines count on from MOST_VERSES as they come, until the numbered ones are all known. */
static int verse_of(mx_reader *r, const char *label)
{
    int number = label ? number_in(label) : 1;
    if (number)
        return number;
    gmn_map_entry *entry = gmn_map_put(&r->part->verses, label, strlen(label));
    if (!entry->value)
        *(int *)(entry->value = GMN_NEW(r->arena, int)) =
            MOST_VERSES + (int)GMN_MIN(r->part->verses.count, (size_t)MOST_VERSES);
    return *(int *)entry->value;
}

/* Two syllables of one verse cannot share a note, so the later goes below all the others. */
static int free_verse(const gmn_event *event, int verse)
{
    int last = 0;
    bool taken = false;
    GMN_EACH_LINKED(const gmn_lyric, lyric, event->lyrics) {
        taken |= lyric->verse == verse;
        last = GMN_MAX(last, lyric->verse);
    }
    return taken ? last + 1 : verse;
}

static void read_syllables(const mx_reader *r, const gmn_xml *node, gmn_lyric *lyric)
{
    gmn_buf text = { .arena = r->notation->arena };
    bool elides = false;
    GMN_EACH_LINKED(gmn_xml, child, node->children) {
        if (gmn_xml_is(child, "syllabic")) {
            int place = gmn_word_index("single begin end middle", gmn_xml_text(child));
            lyric->hyphen = place == 1 || place == 3;
            lyric->continues = text.size ? lyric->continues : place >= 2;
        } else if (gmn_xml_is(child, "elision")) {
            elides = text.size != 0;
            if (!r->keeps_layout && *child->text && !gmn_text_equal(child->text, MX_ELISION))
                gmn_report_layout(r->ctx, gmn_xml_place(child));
        } else if (gmn_xml_is(child, "text")) {
            const char *run = r->keeps_layout ? child->text : gmn_xml_text(child);
            gmn_buf_text(&text, elides && *run ? MX_ELISION : "");
            gmn_buf_text(&text, run);
            elides = false;
        } else {
            continue;
        }
        child->used = true;
    }
    lyric->text = gmn_buf_string(&text);
}

/* NULL if the syllable is printed in the usual way. */
static gmn_tag *read_look(mx_reader *r, gmn_xml *node)
{
    if (!r->keeps_layout && !gmn_mx_peek(node, "print-object"))
        return NULL;
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_LYRICS);
    if (r->keeps_layout)
        gmn_tag_set_side(r->score, tag, gmn_mx_side(node));
    gmn_mx_keep_layout(r, node, tag, GMN_FIRST_END);
    const char *font = gmn_mx_peek(gmn_xml_child(node, "text"), "font-family");
    GMN_XML_EACH(text, node, "text") {
        const char *own = gmn_mx_peek(text, "font-family");
        if (own && !gmn_text_equal(own, font)) /* a syllable has one font, which is its last */
            gmn_report_layout(r->ctx, gmn_xml_place(text));
        gmn_mx_keep_layout(r, text, tag, GMN_FIRST_END);
    }
    const gmn_xml *elision = r->keeps_layout ? gmn_xml_child(node, "elision") : NULL;
    if (elision && !gmn_text_equal(elision->text, MX_ELISION))
        gmn_tag_set_text(r->score, tag, GMN_PARAM_BLANK, elision->text);
    gmn_mx_read_fields(r->score, node, gmn_mx_sign_fields, tag);
    return tag->params ? tag : NULL;
}

void gmn_mx_read_lyric(mx_reader *r, gmn_xml *node)
{
    const char *number = gmn_xml_attr(node, "number"), *name = gmn_xml_attr(node, "name");
    const gmn_xml *extend = gmn_xml_child(node, "extend");
    gmn_lyric lyric = { .extends = extend && gmn_mx_edge_of(extend) != GMN_EDGE_STOP };
    read_syllables(r, node, &lyric);
    /* A melisma's line is taken to run up to the next syllable. */
    if (extend && !lyric.extends)
        gmn_report_layout(r->ctx, gmn_xml_place(extend));
    if (!*gmn_skip_spaces(lyric.text))
        return;
    int stated = verse_of(r, number ? number : name);
    lyric.verse = free_verse(r->event, stated);
    if (lyric.verse != stated)
        gmn_report_layout(r->ctx, gmn_xml_place(node));
    if (lyric.verse > (stated > MOST_VERSES ? 2 * MOST_VERSES : MOST_VERSES)) {
        gmn_mx_skip(r, node, "past the last verse");
        return;
    }
    if (!name && stated > MOST_VERSES && gmn_names_chorus(number))
        name = number;
    if (name && *name && !gmn_text_equal_any_case(name, "verse") &&
        gmn_xml_int(name, 0) != lyric.verse)
        lyric.name = gmn_score_intern(r->score, name, strlen(name));
    if (!r->part->first_verse || lyric.verse < r->part->first_verse)
        r->part->first_verse = lyric.verse;
    lyric.tag = read_look(r, node);
    gmn_notation_add_lyric(r->notation, r->event, &lyric);
}

/* The highest of the verses that the part's lyrics number. */
static int last_numbered_verse(const mx_part *part)
{
    int last = 0;
    GMN_EACH(gmn_part_voice *, voice, part->part->voices)
        GMN_EACH(gmn_event *, event, (*voice)->events)
            GMN_EACH_LINKED(const gmn_lyric, lyric, (*event)->lyrics)
                last = lyric->verse <= MOST_VERSES ? GMN_MAX(last, lyric->verse) : last;
    return last;
}

void gmn_mx_raise_verses(mx_reader *r, const mx_part *part)
{
    if (part->first_verse <= 1 && !part->verses.count)
        return;
    int last = last_numbered_verse(part), unused = last ? part->first_verse - 1 : 0;
    if (unused)
        gmn_report_layout(r->ctx, GMN_AT_BAR(part->index, 0));
    GMN_EACH(gmn_part_voice *, voice, part->part->voices)
        GMN_EACH(gmn_event *, event, (*voice)->events)
            GMN_EACH_LINKED(gmn_lyric, lyric, (*event)->lyrics)
                lyric->verse -= unused + (lyric->verse > MOST_VERSES ? MOST_VERSES - last : 0);
}
