/*
 * The size of the page and of its staves. GMN has the first in \pageFormat, and the second in the
 * \staffFormat of each staff, as the length of half a space.
 */
#include "core/text.h"
#include "notation/page/page.h"

#include <math.h>

enum { HALF_SPACES = 8 }; /* in the height of a staff */

/* In millimetres. */
#define USUAL_STAFF 7.0
#define USUAL_MARGIN 14.0
#define TITLE_MARGIN 20.0 /* the engine draws the title in the top margin */
#define SMALLEST_STAFF 0.5
#define LARGEST_STAFF 100.0
#define SMALLEST_PAGE 10.0
#define LARGEST_PAGE 5000.0
/* Where the score names no page, a larger one is taken before the staves get smaller than this. */
#define SMALLEST_LEGIBLE_STAFF 4.0

/* In staff heights: a staff with the gap under it in an orchestral score, and the title. */
#define ROOM_FOR_STAFF 3.0
#define ROOM_FOR_TITLE 5.0

static const struct {
    const char *name;
    double width, height;
} papers[] = {
    { "A4", 210, 297 }, { "A3", 297, 420 }, { "A5", 148, 210 }, { "letter", 215.9, 279.4 }
};
enum { A4, A3 };

static const char *const margin_keys[GMN_MARGINS] = { GMN_PARAM_LM, GMN_PARAM_TM, GMN_PARAM_RM,
                                                      GMN_PARAM_BM };

static bool is_page_size(double width, double height)
{
    return fmin(width, height) >= SMALLEST_PAGE && fmax(width, height) <= LARGEST_PAGE;
}

static bool is_staff_height(double height)
{
    return height >= SMALLEST_STAFF && height <= LARGEST_STAFF;
}

static bool margins_leave_room(const gmn_page *page)
{
    const double *margins = page->margins;
    for (gmn_margin side = GMN_LEFT; side < GMN_MARGINS; side++)
        if (!(margins[side] >= 0))
            return false;
    return is_page_size(page->width - margins[GMN_LEFT] - margins[GMN_RIGHT],
                        page->height - margins[GMN_TOP] - margins[GMN_BOTTOM]);
}

/* The first \staffFormat with which each staff of the part opens, or NULL. */
static gmn_tag **opening_formats(gmn_arena *arena, const gmn_part *part)
{
    gmn_tag **formats = GMN_NEW_ARRAY(arena, gmn_tag *, part->staff_count);
    GMN_EACH(const gmn_direction, direction, part->directions) {
        size_t staff = (size_t)GMN_MAX(direction->staff, 0);
        if (direction->tag->kind == GMN_TAG_STAFF_FORMAT && !direction->measure &&
            !direction->offset.num && staff < part->staff_count && !formats[staff])
            formats[staff] = direction->tag;
    }
    return formats;
}

/* A bare size is a factor, since it counts in half spaces of a usual staff. 0 if it has no unit. */
static double stated_staff_height(gmn_tag *format)
{
    static const gmn_scale unscaled = { 0 };
    double half_space = 0;
    if (format)
        gmn_tag_length_in(&unscaled, format, GMN_PARAM_SIZE, "hs", "mm", &half_space);
    return is_staff_height(HALF_SPACES * half_space) ? HALF_SPACES * half_space : 0;
}

/* That of the largest staff; 0 unless every staff states one. */
static double largest_staff_height(const gmn_notation *notation)
{
    double largest = 0;
    GMN_EACH(gmn_part *const, part, notation->parts) {
        gmn_tag **formats = opening_formats(notation->arena, *part);
        for (size_t staff = 0; staff < (*part)->staff_count; staff++) {
            double height = stated_staff_height(formats[staff]);
            if (height <= 0)
                return 0;
            largest = fmax(largest, height);
        }
    }
    return largest;
}

/* Without --keep-layout, lengths get as few decimals as the eye needs. */
static void set_millimetres(gmn_score *score, gmn_tag *tag, const char *key, double length)
{
    double steps = length < 2 ? 1000 : 10;
    gmn_tag_set_length(score, tag, key,
                       gmn_keeps_layout(score->ctx) ? length : round(length * steps) / steps, "mm");
}

static void open_staves(gmn_notation *notation, gmn_part *part)
{
    gmn_tag **formats = opening_formats(notation->arena, part);
    for (size_t staff = 0; staff < part->staff_count; staff++)
        if (!formats[staff])
            gmn_notation_add_direction(
                notation, part,
                (gmn_direction){ gmn_tag_new(notation->score, GMN_TAG_STAFF_FORMAT), GMN_FRAC_ZERO,
                                 0, (int)staff, GMN_EDGE_NONE });
}

/* The engine goes back to its usual size and lines at any \staffFormat that gives none. */
static void size_staves(gmn_notation *notation, gmn_part *part, double staff_height)
{
    double *factors = GMN_NEW_ARRAY(notation->arena, double, part->staff_count);
    const char **styles = GMN_NEW_ARRAY(notation->arena, const char *, part->staff_count);
    open_staves(notation, part);
    GMN_EACH(const gmn_direction, direction, part->directions) {
        size_t staff = (size_t)GMN_MAX(direction->staff, 0);
        if (direction->tag->kind != GMN_TAG_STAFF_FORMAT || staff >= part->staff_count)
            continue;
        if (gmn_tag_peek(direction->tag, GMN_PARAM_STYLE))
            styles[staff] = gmn_tag_text(direction->tag, GMN_PARAM_STYLE);
        else if (styles[staff] && direction->measure)
            gmn_tag_set_text(notation->score, direction->tag, GMN_PARAM_STYLE, styles[staff]);
        double *factor = &factors[staff];
        *factor = gmn_tag_real(direction->tag, GMN_PARAM_SIZE, *factor);
        bool opens = !direction->measure && !gmn_tag_peek(direction->tag, GMN_PARAM_SIZE);
        set_millimetres(notation->score, direction->tag, GMN_PARAM_SIZE,
                        (*factor > 0 && !opens ? *factor : 1) * staff_height / HALF_SPACES);
    }
}

static void restate_marks(gmn_score *score, const gmn_scale *scale, const gmn_part_voice *voice)
{
    GMN_EACH(gmn_event *const, event, voice->events)
        GMN_EACH_LINKED(const gmn_mark, mark, (*event)->marks)
            gmn_tag_restate_unscaled(score, scale, mark->tag, "mm");
}

/* On small staves the engine would draw stems too long, and dynamics too far away. */
static void restate_unscaled(gmn_notation *notation, double staff_height)
{
    gmn_scale scale = { staff_height / HALF_SPACES, NULL };
    GMN_EACH(gmn_part *const, part, notation->parts) {
        GMN_EACH(const gmn_direction, direction, (*part)->directions)
            gmn_tag_restate_unscaled(notation->score, &scale, direction->tag, "mm");
        GMN_EACH(gmn_part_voice *const, voice, (*part)->voices)
            restate_marks(notation->score, &scale, *voice);
    }
}

/* The engine anchors the name at the top margin, where the first system starts too. */
static void lift_composer(gmn_notation *notation)
{
    enum { USUAL_POINTS = 14 };
    gmn_tag *tag = gmn_marks_find(notation->header, GMN_TAG_COMPOSER);
    if (!tag || !gmn_tag_peek(tag, GMN_PARAM_Y))
        return;
    const char *format = gmn_tag_text(tag, GMN_PARAM_TEXTFORMAT);
    if (!format || !strpbrk(format, "bs"))
        gmn_tag_set_length(notation->score, tag, GMN_PARAM_DY,
                           gmn_tag_real(tag, GMN_PARAM_FSIZE, USUAL_POINTS), "pt");
}

static gmn_tag *tag_for_page(gmn_score *score, const gmn_page *page)
{
    gmn_tag *tag = gmn_tag_new(score, GMN_TAG_PAGE_FORMAT);
    bool has_size = is_page_size(page->width, page->height);
    bool has_margins = has_size && page->has_margins && margins_leave_room(page);
    if (has_size) {
        set_millimetres(score, tag, GMN_PARAM_W, page->width);
        set_millimetres(score, tag, GMN_PARAM_H, page->height);
    }
    for (gmn_margin side = GMN_LEFT; has_margins && side < GMN_MARGINS; side++)
        set_millimetres(score, tag, margin_keys[side], page->margins[side]);
    if ((!has_size && (page->width != 0 || page->height != 0)) ||
        (has_size && page->has_margins && !has_margins))
        gmn_report(score->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT, GMN_NOWHERE,
                   "skipped a page size or margins that no page could have");
    return tag;
}

static void make_room_for_title(gmn_score *score, gmn_tag *tag, const gmn_page *page)
{
    gmn_page roomy = *page;
    roomy.margins[GMN_TOP] = TITLE_MARGIN;
    if (!gmn_tag_peek(tag, GMN_PARAM_TM) || page->margins[GMN_TOP] >= TITLE_MARGIN ||
        !margins_leave_room(&roomy))
        return;
    set_millimetres(score, tag, GMN_PARAM_TM, TITLE_MARGIN);
    set_millimetres(score, tag, GMN_PARAM_TOP, page->margins[GMN_TOP]);
}

static double fitting_staff_height(const gmn_page *page, const gmn_notation *notation)
{
    size_t staves = 0;
    GMN_EACH(gmn_part *const, part, notation->parts)
        staves += (*part)->staff_count;
    double room = page->height - page->margins[GMN_TOP] - page->margins[GMN_BOTTOM];
    double height = room / (ROOM_FOR_STAFF * (double)staves + ROOM_FOR_TITLE);
    return fmax(SMALLEST_STAFF, fmin(USUAL_STAFF, floor(10 * height) / 10));
}

/* Whether a writer would choose this page anyway, as ours does when it has credits to place. */
static bool is_usual(const gmn_page *page, const gmn_notation *notation)
{
    bool usual = page->width == papers[A4].width && page->height == papers[A4].height &&
                 page->staff_height == USUAL_STAFF;
    for (gmn_margin side = GMN_LEFT; side < GMN_MARGINS; side++)
        usual &= page->margins[side] == USUAL_MARGIN;
    return usual && fitting_staff_height(page, notation) == USUAL_STAFF &&
           !gmn_keeps_layout(notation->score->ctx);
}

void gmn_notation_set_page(gmn_notation *notation, const gmn_page *page)
{
    gmn_score *score = notation->score;
    if (is_usual(page, notation))
        return;
    gmn_tag *tag = tag_for_page(score, page);
    if (gmn_marks_find(notation->header, GMN_TAG_TITLE))
        make_room_for_title(score, tag, page);
    lift_composer(notation);
    if (is_staff_height(page->staff_height)) {
        if (gmn_keeps_layout(score->ctx))
            restate_unscaled(notation, page->staff_height);
        GMN_EACH(gmn_part *, part, notation->parts)
            size_staves(notation, *part, page->staff_height);
        if (fabs(largest_staff_height(notation) / page->staff_height - 1) > 0.01)
            set_millimetres(score, tag, GMN_PARAM_STAFF_SIZE, page->staff_height / HALF_SPACES);
    } else if (page->staff_height != 0) {
        gmn_report(score->ctx, GMN_DIAG_SKIPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT, GMN_NOWHERE,
                   "skipped a staff size that no page could have");
    }
    if (!tag->params)
        return;
    /* The engine places titles on the page that it knows of so far. */
    gmn_mark *rest = notation->header;
    notation->header = NULL;
    gmn_notation_add_mark(notation, &notation->header, tag, GMN_EDGE_NONE);
    notation->header->next = rest;
}

static void set_paper(gmn_page *page, size_t row)
{
    page->width = papers[row].width;
    page->height = papers[row].height;
}

bool gmn_page_set_paper(gmn_page *page, const char *name)
{
    size_t row = 0;
    while (row < GMN_COUNTOF(papers) && !gmn_text_equal_any_case(name, papers[row].name))
        row++;
    if (row < GMN_COUNTOF(papers))
        set_paper(page, row);
    return row < GMN_COUNTOF(papers);
}

const char *gmn_page_paper(const gmn_page *page)
{
    for (size_t row = 0; row < GMN_COUNTOF(papers); row++)
        if (fabs(fmin(page->width, page->height) - papers[row].width) < 1 &&
            fabs(fmax(page->width, page->height) - papers[row].height) < 1)
            return papers[row].name;
    return NULL;
}

/* Its bare numbers are centimetres. */
static bool read_millimetres(const gmn_page *page, gmn_tag *tag, const char *key, double *out)
{
    return gmn_tag_length_in(&page->scale, tag, key, "cm", "mm", out);
}

static void read_page_format(gmn_page *page, gmn_tag *tag)
{
    gmn_page stated = *page;
    gmn_param *type = gmn_tag_peek(tag, GMN_PARAM_TYPE);
    type = type ? type : tag->params;
    if (type && gmn_page_set_paper(&stated, type->text))
        gmn_param_use(type);
    read_millimetres(page, tag, GMN_PARAM_W, &stated.width);
    read_millimetres(page, tag, GMN_PARAM_H, &stated.height);
    for (gmn_margin side = GMN_LEFT; side < GMN_MARGINS; side++)
        stated.has_margins |= read_millimetres(page, tag, margin_keys[side], &stated.margins[side]);
    read_millimetres(page, tag, GMN_PARAM_TOP, &stated.margins[GMN_TOP]);
    double half_space = 0;
    if (read_millimetres(page, tag, GMN_PARAM_STAFF_SIZE, &half_space) &&
        is_staff_height(HALF_SPACES * half_space))
        stated.staff_height = HALF_SPACES * half_space;
    if (!is_page_size(stated.width, stated.height))
        return;
    if (!margins_leave_room(&stated))
        memset(stated.margins, 0, sizeof stated.margins);
    gmn_tag_use(tag);
    *page = stated;
}

static void use_plain_formats(const gmn_page *page, const gmn_part *part)
{
    GMN_EACH(const gmn_direction, direction, part->directions) {
        gmn_tag *tag = direction->tag;
        gmn_param *size =
            tag->kind == GMN_TAG_STAFF_FORMAT ? gmn_tag_peek(tag, GMN_PARAM_SIZE) : NULL;
        if (!size)
            continue;
        size->used = gmn_staff_size_factor(page, tag) == 1;
        if (size->used && size == tag->params && !size->next)
            gmn_tag_use(tag);
    }
}

gmn_page gmn_notation_page(const gmn_notation *notation)
{
    gmn_tag *format = gmn_marks_find(notation->header, GMN_TAG_PAGE_FORMAT);
    gmn_tag *units = gmn_marks_find(notation->header, GMN_TAG_UNITS);
    gmn_page page = { .margins = { USUAL_MARGIN, USUAL_MARGIN, USUAL_MARGIN, USUAL_MARGIN },
                      .staff_height = largest_staff_height(notation),
                      .scale = { USUAL_STAFF / HALF_SPACES,
                                 units ? gmn_tag_text(units, GMN_PARAM_TYPE) : NULL } };
    set_paper(&page, A4);
    if (units)
        gmn_tag_use(units);
    if (format)
        read_page_format(&page, format);
    if (page.staff_height <= 0) {
        if (!format && fitting_staff_height(&page, notation) < SMALLEST_LEGIBLE_STAFF)
            set_paper(&page, A3);
        page.staff_height = fitting_staff_height(&page, notation);
        page.is_usual = !format && page.staff_height == USUAL_STAFF;
    }
    page.scale.half_space = page.staff_height / HALF_SPACES;
    GMN_EACH(gmn_part *const, part, notation->parts)
        use_plain_formats(&page, *part);
    return page;
}

double gmn_staff_size_factor(const gmn_page *page, gmn_tag *staff_format)
{
    enum { PERCENT = 100, LARGEST_FACTOR = 10 };
    gmn_scale scale = { page->scale.half_space, NULL };
    double factor = 1;
    gmn_tag_length(&scale, staff_format, GMN_PARAM_SIZE, &factor);
    factor = round(factor * PERCENT) / PERCENT;
    return factor > 0 && factor <= LARGEST_FACTOR ? factor : 1;
}
