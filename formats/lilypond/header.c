/* Writes the titles, names and catalogue details of a score as the fields of a \header. */
#include "core/option.h"
#include "formats/lilypond/writer.h"

/* A line of more bytes than this may not fit across the page. */
enum { LONG_LINE = 70, SMALL_PRINT_LINE = 95, LONGEST_COMPARED = 1000 };

typedef enum {
    DEDICATION,
    TITLE,
    SUBTITLE,
    SUBSUBTITLE,
    POET,
    COMPOSER,
    ARRANGER,
    OPUS,
    PIECE,
    COPYRIGHT,
    /* LilyPond does not print these two. */
    SOURCE,
    NOTES,   /* takes all other details, each after its name */
    CLOSING, /* no field: it is printed after the music */
    FIELDS
} field;

static const struct {
    const char *name, *takes, *column;
} fields[FIELDS] = {
    [DEDICATION] = { "dedication", "dedication", "\\center-column" },
    [TITLE] = { "title", "title", "\\center-column" },
    [SUBTITLE] = { "subtitle", "subtitle movement", "\\center-column" },
    [SUBSUBTITLE] = { "subsubtitle", "", "\\center-column" },
    [POET] = { "poet", "lyricist poet translator", "\\column" },
    [COMPOSER] = { "composer", "composer creator", "\\right-column" },
    [ARRANGER] = { "arranger", "arranger editor", "\\right-column" },
    [OPUS] = { "opus", "opus", "\\right-column" },
    [PIECE] = { "piece", "rhythm", "\\column" },
    [COPYRIGHT] = { "copyright", "rights", "\\center-column" },
    [SOURCE] = { "source", "source", "\\column" },
    [NOTES] = { "notes", "", "\\column" },
    [CLOSING] = { "", "words", "\\column" },
};

static field field_taking(const char *word, field otherwise)
{
    for (field f = 0; f < FIELDS; f++)
        if (word && *word && gmn_word_index(fields[f].takes, word) >= 0)
            return f;
    return otherwise;
}

static void add_line(gmn_buf *lines, const char *text)
{
    if (!text || !*gmn_skip_spaces(text))
        return;
    /* Scores often give a name twice, once with a few words around it. The longer is kept. */
    if (lines->size && lines->size < LONGEST_COMPARED) {
        if (strstr(gmn_buf_string(lines), text))
            return;
        lines->size = strstr(text, lines->data) ? 0 : lines->size;
    }
    gmn_buf_text(lines, lines->size ? "\n" : "");
    gmn_buf_text(lines, text);
}

static void add_detail(gmn_arena *arena, gmn_buf texts[FIELDS], gmn_tag *tag)
{
    const char *name = gmn_tag_text(tag, GMN_PARAM_NAME),
               *text = gmn_tag_text(tag, GMN_PARAM_VALUE);
    field f = gmn_tag_bool(tag, GMN_PARAM_PRINTED, true) ? field_taking(name, NOTES) : NOTES;
    gmn_tag_text(tag, GMN_PARAM_ROLE);
    if (f == OPUS && text && gmn_is_digit(*text))
        text = gmn_arena_printf(arena, "Op. %s", text);
    if (f == NOTES && name && text)
        text = gmn_arena_printf(arena, "%s: %s", name, text);
    if (f == CLOSING && text)
        gmn_buf_printf(&texts[f], "%s\n", text); /* verses may repeat a line, or leave one empty */
    else
        add_line(&texts[f], text);
}

static void add_credit(gmn_buf texts[FIELDS], const gmn_credit *credit)
{
    static const field by_place[] = { [GMN_CREDIT_ANYWHERE] = POET,
                                      [GMN_CREDIT_CENTER] = SUBSUBTITLE,
                                      [GMN_CREDIT_RIGHT] = COMPOSER,
                                      [GMN_CREDIT_BOTTOM] = COPYRIGHT,
                                      [GMN_CREDIT_LEFT] = POET };
    field f = field_taking(credit->type, by_place[credit->place]);
    if (gmn_text_equal(credit->type, "page number"))
        return;
    add_line(&texts[credit->page > 1 ? CLOSING : f], credit->text);
}

/* A tag of the header that is no credit. */
static void add_other(const ly_writer *w, gmn_buf texts[FIELDS], gmn_tag *tag)
{
    if (tag->kind == GMN_TAG_INFO)
        add_detail(w->arena, texts, tag);
    else if (tag->kind == GMN_TAG_TITLE || tag->kind == GMN_TAG_COMPOSER)
        add_line(&texts[NOTES], gmn_tag_text(tag, GMN_PARAM_NAME));
    else if (tag->kind == GMN_TAG_FOOTER || tag->kind == GMN_TAG_CREDIT)
        add_line(&texts[NOTES], gmn_tag_text(tag, GMN_PARAM_TEXT));
    else if (tag->kind == GMN_TAG_PLAY_ORDER && gmn_tag_text(tag, GMN_PARAM_MARKS))
        add_line(&texts[PIECE],
                 gmn_arena_printf(w->arena, "Play %s", gmn_tag_text(tag, GMN_PARAM_MARKS)));
    else
        return;
    gmn_tag_use(tag);
    gmn_tag_text(tag, GMN_PARAM_TYPE);
}

/* Without a printed title, the first line at the top serves as one. */
static void promote_title(gmn_buf texts[FIELDS])
{
    gmn_buf *source = &texts[texts[SUBTITLE].size ? SUBTITLE : SUBSUBTITLE];
    if (texts[TITLE].size || !source->size)
        return;
    size_t length = strcspn(gmn_buf_string(source), "\n"),
           taken = GMN_MIN(length + 1, source->size);
    gmn_buf_put(&texts[TITLE], source->data, length);
    source->size -= taken;
    memmove(source->data, source->data + taken, source->size);
}

static void gather(const ly_writer *w, gmn_buf texts[FIELDS])
{
    gmn_credits credits = gmn_notation_credits(w->notation);
    gmn_tag_map printed = { .arena = w->arena };
    for (field f = 0; f < FIELDS; f++)
        texts[f] = (gmn_buf){ .arena = w->arena };
    GMN_EACH(const gmn_credit, credit, credits) {
        add_credit(texts, credit);
        gmn_tag_map_set(&printed, credit->tag, 1);
    }
    GMN_EACH_LINKED(const gmn_mark, mark, w->notation->header)
        if (!gmn_tag_map_get(&printed, mark->tag))
            add_other(w, texts, mark->tag);
    promote_title(texts);
}

/* Turns a blank into a line break wherever a line would grow too long. */
static const char *wrapped(gmn_buf *text, size_t width)
{
    char *line = gmn_buf_string(text), *blank = NULL;
    for (char *at = line; *at; at++) {
        blank = *at == ' ' ? at : blank;
        if (*at != '\n' && !(blank && (size_t)(at - line) > width))
            continue;
        line = *at == '\n' ? at : blank;
        *line++ = '\n';
        blank = NULL;
    }
    return text->data;
}

static void put_field(gmn_buf *out, int depth, field f, gmn_buf *text)
{
    if (!text->size)
        return;
    bool shares_line = f >= POET && f <= PIECE;
    size_t width = f == TITLE || shares_line ? 2 * LONG_LINE / 3
                   : f < POET                ? LONG_LINE
                                             : SMALL_PRINT_LINE;
    const char *lines = f >= SOURCE ? gmn_buf_string(text) : wrapped(text, width);
    gmn_ly_indent(out, depth);
    gmn_buf_printf(out, "%s = ", fields[f].name);
    if (strchr(lines, '\n'))
        gmn_buf_text(out, f == TITLE ? "\\markup \\pad-around #0.5 " : "\\markup ");
    gmn_ly_put_lines(out, lines, fields[f].column);
    gmn_buf_char(out, '\n');
}

/* See cropped_paper in page.c. */
static void report_cropped_credits(const ly_writer *w, const gmn_buf texts[FIELDS])
{
    for (field f = 0; f < SOURCE; f++)
        if (texts[f].size && f != TITLE && f != SUBTITLE && f != COMPOSER && f != PIECE)
            gmn_report(w->ctx, GMN_DIAG_DROPPED | GMN_DIAG_MINOR, GMN_NOWHERE,
                       "--crop leaves out %s",
                       f == COPYRIGHT ? "the copyright" : "credits other than title and composer");
}

void gmn_ly_write_header(ly_writer *w, gmn_buf *out, int depth, const char *piece)
{
    gmn_buf texts[FIELDS];
    gather(w, texts);
    add_line(&texts[PIECE], piece);
    /* A tune in a book has no page of its own to print this on. */
    if (w->book_position && texts[COPYRIGHT].size)
        add_line(&texts[ARRANGER], gmn_buf_string(&texts[COPYRIGHT]));
    if (gmn_option_flag(w->ctx, "crop") && !w->book_position)
        report_cropped_credits(w, texts);
    for (field f = 0; f < CLOSING; f++)
        put_field(out, depth, f, &texts[f]);
}

/* LilyPond takes the title of a PDF file from outside the \bookpart. */
void gmn_ly_write_file_title(ly_writer *w, gmn_buf *out)
{
    gmn_buf texts[FIELDS];
    gmn_tag *tag = gmn_marks_find(w->notation->header, GMN_TAG_TITLE);
    gather(w, texts);
    const char *title = tag ? gmn_tag_text(tag, GMN_PARAM_NAME) : gmn_buf_string(&texts[TITLE]);
    if (!title || !*title)
        return;
    gmn_buf_text(out, "\\header { pdftitle = ");
    gmn_ly_put_string(out, title, strlen(title));
    gmn_buf_text(out, " }\n\n");
}

void gmn_ly_write_closing_texts(ly_writer *w, gmn_buf *out, int depth)
{
    gmn_buf texts[FIELDS];
    gather(w, texts);
    if (!texts[CLOSING].size)
        return;
    gmn_ly_indent(out, depth);
    gmn_buf_text(out, "\\markuplist \\column-lines {\n");
    for (const char *line = wrapped(&texts[CLOSING], SMALL_PRINT_LINE); *line;) {
        size_t length = strcspn(line, "\n");
        gmn_ly_indent(out, depth + 1);
        gmn_ly_put_string(out, length ? line : " ", length ? length : 1);
        gmn_buf_char(out, '\n');
        line += length + (line[length] != '\0');
    }
    gmn_ly_put_line(out, depth, "}");
}
