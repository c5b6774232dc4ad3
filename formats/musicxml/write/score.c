/* The document, and its list of parts and groups. */
#include "formats/musicxml/shown_name.h"
#include "formats/musicxml/write/writer.h"
#include "notation/write/generated_marks.h"

static void set_part_id(mx_writer *w)
{
    gmn_xml_set(w->out, "id", gmn_arena_printf(w->arena, "P%zu", w->part_index + 1));
}

static void write_part_name(mx_writer *w, gmn_tag *instrument)
{
    const char *name = instrument ? gmn_tag_text(instrument, GMN_PARAM_NAME) : NULL;
    const char *unprinted =
        instrument && !(name && *name) ? gmn_tag_text(instrument, GMN_PARAM_UNPRINTED) : NULL;
    gmn_xml_open(w->out, "part-name");
    gmn_xml_set(w->out, "print-object", unprinted ? "no" : NULL);
    gmn_xml_put_text(w->out, unprinted ? unprinted : name);
    gmn_xml_close(w->out);
    gmn_mx_write_shown_name(w->out, "part-name-display", instrument, GMN_PARAM_SHOWN);
    const char *short_name = instrument ? gmn_tag_text(instrument, GMN_PARAM_ABBREVIATION) : NULL;
    if (short_name) {
        bool is_hidden = gmn_text_equal(gmn_tag_text(instrument, GMN_PARAM_SHOWN_SHORT), "");
        gmn_xml_open(w->out, "part-abbreviation");
        gmn_xml_set(w->out, "print-object", is_hidden ? "no" : NULL);
        gmn_xml_put_text(w->out, short_name);
        gmn_xml_close(w->out);
    }
    gmn_mx_write_shown_name(w->out, "part-abbreviation-display", instrument, GMN_PARAM_SHOWN_SHORT);
}

static void write_score_part(mx_writer *w)
{
    gmn_tag *instrument = gmn_marks_find(w->part->header, GMN_TAG_INSTR);
    if (instrument)
        gmn_tag_use(instrument);
    gmn_xml_open(w->out, "score-part");
    set_part_id(w);
    write_part_name(w, instrument);
    gmn_mx_write_sounds(w, instrument);
    gmn_xml_close(w->out);
}

static void write_group_edge(mx_writer *w, size_t index, bool start)
{
    gmn_tag *tag = w->notation->groups.at[index].tag;
    gmn_tag_use(tag);
    gmn_xml_open(w->out, "part-group");
    gmn_xml_set(w->out, "type", start ? "start" : "stop");
    gmn_xml_set_int(w->out, "number", (int64_t)index + 1);
    if (start) {
        const char *symbol =
            gmn_mx_name_for(gmn_mx_group_symbols, gmn_tag_text(tag, GMN_PARAM_TYPE));
        gmn_xml_put(w->out, "group-name", gmn_tag_text(tag, GMN_PARAM_NAME));
        gmn_mx_write_shown_name(w->out, "group-name-display", tag, GMN_PARAM_SHOWN);
        gmn_xml_put(w->out, "group-abbreviation", gmn_tag_text(tag, GMN_PARAM_ABBREVIATION));
        gmn_mx_write_shown_name(w->out, "group-abbreviation-display", tag, GMN_PARAM_SHOWN_SHORT);
        gmn_xml_open(w->out, "group-symbol");
        gmn_mx_put_layout_groups(w, tag, GMN_FIRST_END, MX_POSITION | MX_COLOR);
        gmn_xml_put_text(w->out, symbol ? symbol : "bracket");
        gmn_xml_close(w->out);
        gmn_mx_write_fields(w->out, gmn_mx_group_fields, tag);
    }
    gmn_xml_close(w->out);
}

static void write_part_list(mx_writer *w)
{
    const gmn_notation *notation = w->notation;
    gmn_xml_open(w->out, "part-list");
    for (w->part_index = 0; w->part_index < notation->parts.count; w->part_index++) {
        w->part = notation->parts.at[w->part_index];
        for (size_t i = 0; i < notation->groups.count; i++)
            if (notation->groups.at[i].first_part == w->part_index)
                write_group_edge(w, i, true);
        write_score_part(w);
        for (size_t i = notation->groups.count; i-- > 0;)
            if (notation->groups.at[i].last_part == w->part_index)
                write_group_edge(w, i, false);
    }
    gmn_xml_close(w->out);
}

void gmn_mx_write_score(gmn_score *score, gmn_buf *out)
{
    gmn_notation *notation = gmn_notation_from_score_by_part(score);
    gmn_notation_print_movement_titles(notation);
    gmn_xml_out xml = { .buf = out };
    mx_writer *w = GMN_NEW(score->ctx->scratch, mx_writer);
    w->ctx = score->ctx;
    w->arena = score->ctx->scratch;
    w->score = gmn_score_create_in(w->arena);
    w->notation = notation;
    w->out = &xml;
    gmn_mx_index_marks(&w->marks);
    w->sounds = GMN_NEW_ARRAY(w->arena, mx_sounds, notation->parts.count);
    w->breaks = gmn_notation_breaks(notation);
    w->page = gmn_notation_page(notation);
    w->page.staff_height = gmn_mx_six_digits(w->page.staff_height);
    w->page.scale.half_space =
        w->page.staff_height * MX_TENTHS_PER_HALF_SPACE / MX_TENTHS_PER_STAFF;
    gmn_notation_resolve_spaces(notation, &w->page.scale);
    gmn_notation_resolve_gaps(notation, &w->page.scale, score);

    gmn_xml_put_prolog(&xml,
                       "score-partwise PUBLIC \"-//Recordare//DTD MusicXML 4.0 Partwise//EN\" "
                       "\"http://www.musicxml.org/dtds/partwise.dtd\"");
    gmn_xml_open(&xml, "score-partwise");
    gmn_xml_set(&xml, "version", "4.0");
    gmn_mx_write_header(w);
    write_part_list(w);
    for (w->part_index = 0; w->part_index < notation->parts.count; w->part_index++) {
        w->part = notation->parts.at[w->part_index];
        gmn_xml_open(&xml, "part");
        set_part_id(w);
        gmn_mx_write_part(w);
        gmn_xml_close(&xml);
    }
    gmn_xml_close(&xml);
    gmn_notation_report_generated(notation, "MusicXML");
}
