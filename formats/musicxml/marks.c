/* The table of elements that map to tags, and the searches in it. */
#include "formats/musicxml/marks.h"

const char *const gmn_mx_home_names[MX_HOMES] = {
    "notations",      "ornaments",  "technical",     "articulations",
    "direction-type", "percussion", "measure-style",
};

const char gmn_mx_accidentals[] =
    "sharp|natural|flat|double-sharp|sharp-sharp|flat-flat|natural-sharp|natural-flat|quarter-flat|"
    "quarter-sharp|three-quarters-flat|three-quarters-sharp|sharp-down|sharp-up|natural-down|"
    "natural-up|flat-down|flat-up|double-sharp-down|double-sharp-up|flat-flat-down|flat-flat-up|"
    "arrow-down|arrow-up|triple-sharp|triple-flat|slash-quarter-sharp|slash-sharp|slash-flat|"
    "double-slash-flat|sharp-1|sharp-2|sharp-3|sharp-5|flat-1|flat-2|flat-3|flat-4|sori|koron|"
    "other";

/* clang-format off */
#define FIELDS(...) .fields = (const mx_field[]){ __VA_ARGS__, { 0 } }
#define TEXT(at, name) { .where = at, .key = name, .type = MX_TEXT }
#define WORD(at, name, list, plain) \
    { .where = at, .key = name, .type = MX_WORD, .words = list, .usual = plain }
#define NEEDED(at, name, list, plain) \
    { .where = at, .key = name, .type = MX_WORD, .words = list, .usual = plain, .required = true }
#define YES_NO(at, name, plain) { .where = at, .key = name, .type = MX_YES_NO, .usual = plain }
#define PRESENT(at, name) { .where = at, .key = name, .type = MX_PRESENT }
#define CHOICE(name, list) { .key = name, .type = MX_CHOICE, .words = list }
#define COUNT(at, name, from, to) \
    { .where = at, .key = name, .type = MX_INTEGER, .low = from, .high = to }
#define NUMBER(at, kind, from) \
    { .where = at, .key = GMN_PARAM_VALUE, .type = kind, .required = true, .low = from, \
      .high = 999 }
#define LINE(plain) WORD("@line-type", GMN_PARAM_LINE, "solid|dashed|dotted|wavy", plain)

#define ROW(in, name, tag) .home = MX_##in, .element = name, .kind = GMN_TAG_##tag
#define TYPE(value) .params = { { GMN_PARAM_TYPE, value } }
/* What has no tag of its own goes by its MusicXML name. */
#define NAMED(in, name, tag) ROW(in, name, tag), .params = { { GMN_PARAM_NAME, name } }
#define ARTICULATION(name) NAMED(ARTICULATIONS, name, ARTICULATION), .flags = MX_BY_HEAD
#define ORNAMENT(name) NAMED(ORNAMENTS, name, ORNAMENT)
#define TECHNIQUE(name) NAMED(TECHNICAL, name, TECHNIQUE), .flags = MX_PER_NOTE
#define SIGN(name) NAMED(DIRECTION_TYPE, name, SIGN)
#define PICTOGRAM(name, list) NAMED(PERCUSSION, name, SIGN), \
      FIELDS(NEEDED(".", GMN_PARAM_VALUE, list, NULL))

#define VALUE TEXT(".", GMN_PARAM_VALUE)
#define SLIDE_OFF FIELDS(WORD("@line-shape", GMN_PARAM_SHAPE, "straight|curved", NULL), \
      LINE(NULL), \
                         WORD("@line-length", GMN_PARAM_LENGTH, "short|medium|long", NULL))
#define MORDENT FIELDS(WORD("@approach", GMN_PARAM_APPROACH, "above|below", NULL), \
                       WORD("@departure", GMN_PARAM_DEPARTURE, "above|below", NULL))
#define TRILL_SOUND WORD("@start-note", GMN_PARAM_START_NOTE, "upper|main|below", NULL), \
                    WORD("@trill-step", GMN_PARAM_STEP, "whole|half|unison", NULL), \
                    WORD("@two-note-turn", GMN_PARAM_END_TURN, "whole|half|none", "none")
#define SUBSTITUTION YES_NO("@substitution", GMN_PARAM_SUBSTITUTION, "no")
#define PEDAL FIELDS(YES_NO("@line", GMN_PARAM_LINE, "no"), YES_NO("@sign", GMN_PARAM_SIGN, NULL))
#define ACCIDENTAL_MARK FIELDS(YES_NO("@parentheses", GMN_PARAM_PARENTHESES, "no"), \
    YES_NO("@bracket", GMN_PARAM_BRACKET, "no"), \
      NEEDED(".", GMN_PARAM_SIGN, gmn_mx_accidentals, NULL))
#define SLASH_VALUE WORD("slash-type", GMN_PARAM_VALUE, "32nd|16th|eighth|quarter|half|whole", NULL)
#define TIP WORD("@tip", GMN_PARAM_TIP, \
      "up|down|left|right|northwest|northeast|southeast|southwest", NULL)

/* The commonest come first. Of two rows for one element, the second is only written. */
static const mx_mark marks[] = {
    { ROW(NOTATIONS, "slur", SLUR), .flags = MX_BY_HEAD, FIELDS(LINE("solid")) },
    { ROW(ARTICULATIONS, "staccatissimo", STACC), .flags = MX_BY_HEAD, TYPE("heavy") },
    { ROW(ARTICULATIONS, "staccato", STACC), .flags = MX_BY_HEAD },
    { ROW(ARTICULATIONS, "accent", ACCENT), .flags = MX_BY_HEAD },
    { ROW(ARTICULATIONS, "tenuto", TENUTO), .flags = MX_BY_HEAD },
    { ROW(ARTICULATIONS, "strong-accent", MARCATO),
      FIELDS(WORD("@type", GMN_PARAM_POINTS, "up|down", "up")) },
    { ROW(ARTICULATIONS, "breath-mark", BREATH_MARK),
      FIELDS(WORD(".", GMN_PARAM_SYMBOL, "comma|tick|upbow|salzedo", "comma")) },
    { ARTICULATION("detached-legato") }, { ARTICULATION("spiccato") },
    { ARTICULATION("stress") }, { ARTICULATION("unstress") }, { ARTICULATION("soft-accent") },
    { ARTICULATION("scoop"), SLIDE_OFF }, { ARTICULATION("plop"), SLIDE_OFF },
    { ARTICULATION("doit"), SLIDE_OFF }, { ARTICULATION("falloff"), SLIDE_OFF },
    { ARTICULATION("caesura"), FIELDS(WORD(".", GMN_PARAM_VALUE,
      "normal|thick|short|curved|single", "normal")) },
    { ARTICULATION("other-articulation"), FIELDS(VALUE) },
    { ROW(ARTICULATIONS, "other-articulation", ARTICULATION), FIELDS(TEXT(".", GMN_PARAM_NAME)) },

    { ROW(NOTATIONS, "arpeggiate", ARPEGGIO),
      FIELDS(WORD("@direction", GMN_PARAM_DIRECTION, "up|down", NULL),
      COUNT("@number", GMN_PARAM_GROUP, 1, 16),
             YES_NO("@unbroken", GMN_PARAM_UNBROKEN, "no")) },
    { NAMED(NOTATIONS, "non-arpeggiate", TECHNIQUE), .flags = MX_PER_NOTE,
      FIELDS(NEEDED("@type", GMN_PARAM_VALUE, "top|bottom", NULL),
             COUNT("@number", GMN_PARAM_GROUP, 1, 16)) },
    { NAMED(NOTATIONS, "tied", TECHNIQUE), .flags = MX_PER_NOTE,
      FIELDS(NEEDED("@type", GMN_PARAM_VALUE, "let-ring", NULL)) },
    { NAMED(NOTATIONS, "other-notation", TECHNIQUE), .flags = MX_PER_NOTE,
      FIELDS(NEEDED("@type", GMN_PARAM_TYPE, "start|stop|single", "single"), VALUE) },
    { ROW(NOTATIONS, "slide", GLISSANDO), .flags = MX_NO_PLACEMENT | MX_PER_NOTE,
      .params = { { GMN_PARAM_SLIDE, "true" } }, FIELDS(LINE("solid"), TEXT(".", GMN_PARAM_TEXT)) },
    { ROW(NOTATIONS, "glissando", GLISSANDO), .flags = MX_NO_PLACEMENT | MX_PER_NOTE,
      FIELDS(LINE("wavy"), TEXT(".", GMN_PARAM_TEXT)) },
    { ROW(NOTATIONS, "accidental-mark", ACCIDENTAL_MARK), .params = { { GMN_PARAM_ALONE, "true" } },
      ACCIDENTAL_MARK },

    { ROW(ORNAMENTS, "trill-mark", TRILL), FIELDS(TRILL_SOUND) },
    { ROW(ORNAMENTS, "wavy-line", WAVY_LINE) },
    { ROW(ORNAMENTS, "delayed-inverted-turn", TURN),
      .params = { { GMN_PARAM_TYPE, "inverted" }, { GMN_PARAM_DELAYED, "true" } } },
    { ROW(ORNAMENTS, "delayed-turn", TURN), .params = { { GMN_PARAM_DELAYED, "true" } } },
    { ROW(ORNAMENTS, "inverted-turn", TURN), TYPE("inverted") },
    { ROW(ORNAMENTS, "turn", TURN), TYPE("invertedb"), .attribute = { "slash", "yes" } },
    { ROW(ORNAMENTS, "turn", TURN) },
    /* GUIDO calls the mordent with a stroke inverted, MusicXML the one without. */
    { ROW(ORNAMENTS, "mordent", MORD), TYPE("prallinverted"), .attribute = { "long", "yes" },
      MORDENT },
    { ROW(ORNAMENTS, "mordent", MORD), TYPE("inverted"), MORDENT },
    { ROW(ORNAMENTS, "inverted-mordent", MORD), TYPE("prallprall"), .attribute = { "long", "yes" },
      MORDENT },
    { ROW(ORNAMENTS, "inverted-mordent", MORD), MORDENT },
    { ROW(ORNAMENTS, "accidental-mark", ACCIDENTAL_MARK), ACCIDENTAL_MARK },
    { ORNAMENT("vertical-turn") }, { ORNAMENT("inverted-vertical-turn") }, { ORNAMENT("shake") },
    { ORNAMENT("schleifer") }, { ORNAMENT("haydn") },
    { ORNAMENT("other-ornament"), FIELDS(VALUE) },
    { ROW(ORNAMENTS, "other-ornament", ORNAMENT), FIELDS(TEXT(".", GMN_PARAM_NAME)) },

    { ROW(TECHNICAL, "fingering", FINGERING), .flags = MX_PER_NOTE,
      FIELDS(SUBSTITUTION, YES_NO("@alternate", GMN_PARAM_ALTERNATE, "no"),
      TEXT(".", GMN_PARAM_TEXT)) },
    { TECHNIQUE("string"), FIELDS(NUMBER(".", MX_INTEGER, 1)) },
    { NAMED(TECHNICAL, "fret", TECHNIQUE), .flags = MX_PER_NOTE | MX_NO_PLACEMENT,
      FIELDS(NUMBER(".", MX_INTEGER, 0)) },
    { ROW(TECHNICAL, "up-bow", BOW), TYPE("up") },
    { ROW(TECHNICAL, "down-bow", BOW), TYPE("down") },
    { ROW(TECHNICAL, "harmonic", HARMONIC), .flags = MX_PER_NOTE,
      FIELDS(CHOICE(GMN_PARAM_KIND, "natural|artificial"),
             CHOICE(GMN_PARAM_SHOWS, "base-pitch|touching-pitch|sounding-pitch")) },
    { ROW(TECHNICAL, "hammer-on", HAMMER_ON), .flags = MX_PER_NOTE,
      FIELDS(TEXT(".", GMN_PARAM_TEXT)) },
    { ROW(TECHNICAL, "pull-off", PULL_OFF), .flags = MX_PER_NOTE,
      FIELDS(TEXT(".", GMN_PARAM_TEXT)) },
    { TECHNIQUE("open-string") }, { TECHNIQUE("thumb-position") }, { TECHNIQUE("stopped") },
    { TECHNIQUE("double-tongue") }, { TECHNIQUE("triple-tongue") }, { TECHNIQUE("brass-bend") },
    { TECHNIQUE("flip") }, { TECHNIQUE("smear") }, { TECHNIQUE("open") },
    { TECHNIQUE("half-muted") }, { TECHNIQUE("golpe") },
    { TECHNIQUE("heel"), FIELDS(SUBSTITUTION) }, { TECHNIQUE("toe"), FIELDS(SUBSTITUTION) },
    { TECHNIQUE("pluck"), FIELDS(VALUE) },
    { TECHNIQUE("tap"), FIELDS(WORD("@hand", GMN_PARAM_HAND, "left|right", NULL), VALUE) },
    { NAMED(TECHNICAL, "bend", TECHNIQUE), .flags = MX_PER_NOTE | MX_NO_PLACEMENT,
      FIELDS(WORD("@shape", GMN_PARAM_SHAPE, "angled|curved", NULL),
      NUMBER("bend-alter", MX_DECIMAL, -999),
             CHOICE(GMN_PARAM_KIND, "pre-bend|release"),
             { .where = "with-bar", .key = GMN_PARAM_WITH_BAR, .type = MX_CAPTION }) },
    { TECHNIQUE("hole"), FIELDS(TEXT("hole-type", GMN_PARAM_TYPE),
      NEEDED("hole-closed", GMN_PARAM_VALUE, "yes|no|half", "no"),
      TEXT("hole-shape", GMN_PARAM_SHAPE)) },
    { TECHNIQUE("harmon-mute"), FIELDS(NEEDED("harmon-closed", GMN_PARAM_VALUE, "yes|no|half",
      "no")) },
    { TECHNIQUE("arrow"), FIELDS(
      NEEDED("arrow-direction", GMN_PARAM_VALUE, "left|up|right|down|northwest|northeast|southeast|"
             "southwest|left right|up down|northwest southeast|northeast southwest|other", "other"),
      WORD("arrow-style", GMN_PARAM_STYLE, "single|double|filled|hollow|paired|combined|other",
      "single"),
      PRESENT("arrowhead", GMN_PARAM_HEAD_ONLY)) },
    { TECHNIQUE("handbell"), FIELDS(NEEDED(".", GMN_PARAM_VALUE,
      "belltree|damp|echo|gyro|hand martellato|"
      "mallet lift|mallet table|martellato|martellato lift|muted martellato|pluck|pluck lift|swing",
      NULL)) },
    { TECHNIQUE("other-technical"), FIELDS(VALUE) },
    { ROW(TECHNICAL, "snap-pizzicato", PIZZ), TYPE("snap") },
    { ROW(TECHNICAL, "snap-pizzicato", PIZZ), TYPE("bartok") },
    { ROW(TECHNICAL, "fingernails", PIZZ), TYPE("fingernail") },
    { ROW(TECHNICAL, "stopped", PIZZ), TYPE("lefthand") },
    { ROW(TECHNICAL, "stopped", PIZZ) },
    { ROW(TECHNICAL, "other-technical", TECHNIQUE), FIELDS(TEXT(".", GMN_PARAM_NAME)) },

    { ROW(DIRECTION_TYPE, "wedge", CRESC), .attribute = { "type", "crescendo" },
      FIELDS(YES_NO("@niente", GMN_PARAM_NIENTE, "no"), LINE("solid")) },
    { ROW(DIRECTION_TYPE, "wedge", DIM), .attribute = { "type", "diminuendo" },
      FIELDS(LINE("solid")) },
    { ROW(DIRECTION_TYPE, "wedge", CRESC) }, /* its stop */
    { ROW(DIRECTION_TYPE, "rehearsal", MARK), FIELDS(
      WORD("@enclosure", GMN_PARAM_ENCLOSURE,
      "rectangle|square|oval|circle|bracket|inverted-bracket|"
           "triangle|diamond|pentagon|hexagon|heptagon|octagon|nonagon|decagon|none", NULL),
      TEXT(".", GMN_PARAM_TEXT)) },
    { ROW(DIRECTION_TYPE, "pedal", PEDAL_ON), .params = { { GMN_PARAM_CHANGE, "true" } },
      .attribute = { "type", "change" }, PEDAL },
    { ROW(DIRECTION_TYPE, "pedal", PEDAL_ON), .attribute = { "type", "start" }, PEDAL },
    { ROW(DIRECTION_TYPE, "pedal", PEDAL_OFF), .attribute = { "type", "stop" }, PEDAL },
    { SIGN("pedal"), FIELDS(NEEDED("@type", GMN_PARAM_VALUE, "sostenuto|discontinue|resume", NULL),
                            YES_NO("@line", GMN_PARAM_LINE, "no"),
                            YES_NO("@sign", GMN_PARAM_SIGN, NULL)) },
    { ROW(DIRECTION_TYPE, "dashes", DASHES) },
    { ROW(DIRECTION_TYPE, "bracket", BRACKET),
      FIELDS(NEEDED("@line-end", GMN_PARAM_START_HOOK, "up|down|both|arrow|none", "none"),
      LINE("solid")) },
    { ROW(DIRECTION_TYPE, "principal-voice", PRINCIPAL_VOICE), .flags = MX_UNNUMBERED,
      FIELDS(NEEDED("@symbol", GMN_PARAM_SYMBOL, "Hauptstimme|Nebenstimme|plain|none",
      "Hauptstimme"),
             TEXT(".", GMN_PARAM_TEXT)) },
    { SIGN("damp") }, { SIGN("damp-all") }, { SIGN("eyeglasses") },
    { SIGN("string-mute"), FIELDS(NEEDED("@type", GMN_PARAM_VALUE, "on|off", NULL)) },
    { SIGN("staff-divide"), FIELDS(NEEDED("@type", GMN_PARAM_VALUE, "down|up|up-down", NULL)) },
    { SIGN("accordion-registration"), FIELDS(PRESENT("accordion-high", GMN_PARAM_HIGH),
      COUNT("accordion-middle", GMN_PARAM_MIDDLE, 1, 3), PRESENT("accordion-low", GMN_PARAM_LOW)) },
    { SIGN("symbol"), FIELDS({ .where = ".", .key = GMN_PARAM_VALUE, .type = MX_NAME,
      .required = true }) },
    { SIGN("other-direction"), FIELDS(VALUE) },

    { PICTOGRAM("glass", "glass harmonica|glass harp|wind chimes") },
    { PICTOGRAM("metal", "agogo|almglocken|bell|bell plate|bell tree|brake drum|cencerro|"
      "chain rattle|Chinese cymbal|cowbell|crash cymbals|crotale|cymbal tongs|domed gong|"
      "finger cymbals|flexatone|gong|hi-hat|high-hat cymbals|handbell|jaw harp|jingle bells|"
      "musical saw|shell bells|sistrum|sizzle cymbal|sleigh bells|suspended cymbal|tam tam|"
      "tam tam with beater|triangle|Vietnamese hat") },
    { PICTOGRAM("wood", "bamboo scraper|board clapper|cabasa|castanets|castanets with handle|claves|"
      "football rattle|guiro|log drum|maraca|maracas|quijada|rainstick|ratchet|reco-reco|"
      "sandpaper blocks|slit drum|temple block|vibraslap|whip|wood block") },
    { PICTOGRAM("pitched", "celesta|chimes|glockenspiel|lithophone|mallet|marimba|steel drums|"
      "tubaphone|tubular chimes|vibraphone|xylophone") },
    { PICTOGRAM("membrane", "bass drum|bass drum on side|bongos|Chinese tomtom|conga drum|cuica|"
      "goblet drum|Indo-American tomtom|Japanese tomtom|military drum|snare drum|"
      "snare drum snares off|tabla|tambourine|tenor drum|timbales|tomtom") },
    { PICTOGRAM("effect", "anvil|auto horn|bird whistle|cannon|duck call|gun shot|klaxon horn|"
      "lions roar|lotus flute|megaphone|police whistle|siren|slide whistle|thunder sheet|"
      "wind machine|wind whistle") },
    { PICTOGRAM("stick-location", "center|rim|cymbal bell|cymbal edge") },
    { NAMED(PERCUSSION, "timpani", SIGN) },
    { NAMED(PERCUSSION, "beater", SIGN),
      FIELDS(TIP, NEEDED(".", GMN_PARAM_VALUE, "bow|chime hammer|coin|"
      "drum stick|finger|fingernail|fist|guiro scraper|hammer|hand|jazz stick|knitting needle|"
      "metal hammer|slide brush on gong|snare stick|spoon mallet|superball|triangle beater|"
      "triangle beater plain|wire brush", NULL)) },
    { NAMED(PERCUSSION, "stick", SIGN),
      FIELDS(TIP, NEEDED("stick-type", GMN_PARAM_VALUE, "bass drum|"
      "double bass drum|glockenspiel|gum|hammer|superball|timpani|wound|xylophone|yarn", NULL),
      NEEDED("stick-material", GMN_PARAM_MATERIAL, "soft|medium|hard|shaded|x", "medium")) },
    { NAMED(PERCUSSION, "other-percussion", SIGN), FIELDS(VALUE) },
    { ROW(DIRECTION_TYPE, "other-direction", SIGN), FIELDS(TEXT(".", GMN_PARAM_NAME)) },

    { ROW(MEASURE_STYLE, "multiple-rest", MREST),
      FIELDS(YES_NO("@use-symbols", GMN_PARAM_SYMBOLS, "no"),
      { .where = ".", .key = GMN_PARAM_COUNT, .type = MX_INTEGER, .required = true, .low = 1,
      .high = 99999 }) },
    { ROW(MEASURE_STYLE, "measure-repeat", MEASURE_REPEAT), .flags = MX_UNNUMBERED,
      FIELDS(COUNT("@slashes", GMN_PARAM_SLASHES, 1, 99), COUNT(".", GMN_PARAM_BARS, 1, 999)) },
    { ROW(MEASURE_STYLE, "beat-repeat", BEAT_REPEAT), .flags = MX_UNNUMBERED,
      FIELDS(COUNT("@slashes", GMN_PARAM_SLASHES, 1, 99),
      YES_NO("@use-dots", GMN_PARAM_DOTS, "no"), SLASH_VALUE) },
    { ROW(MEASURE_STYLE, "slash", SLASHES), .flags = MX_UNNUMBERED,
      FIELDS(YES_NO("@use-dots", GMN_PARAM_DOTS, "no"),
      YES_NO("@use-stems", GMN_PARAM_STEMS, "no"), SLASH_VALUE) },
};
/* clang-format on */

const mx_mark *gmn_mx_mark_of_element(const mx_mark_index *index, mx_home home, const gmn_xml *node)
{
    for (const mx_mark *mark = index->of_home[home]; mark < marks + GMN_COUNTOF(marks); mark++)
        if (mark->home == home && gmn_xml_is(node, mark->element) &&
            (!mark->attribute.name ||
             gmn_text_equal(gmn_xml_attr(node, mark->attribute.name), mark->attribute.value)))
            return mark;
    return NULL;
}

static bool has_param(const gmn_tag *tag, mx_pair wanted)
{
    const gmn_param *param = wanted.name ? gmn_tag_peek(tag, wanted.name) : NULL;
    return !wanted.name || (param && gmn_text_equal(param->text, wanted.value));
}

void gmn_mx_index_marks(mx_mark_index *index)
{
    for (size_t row = GMN_COUNTOF(marks); row-- > 0;)
        index->of_kind[marks[row].kind] = index->of_home[marks[row].home] = &marks[row];
}

const mx_mark *gmn_mx_mark_of_tag(const mx_mark_index *index, gmn_tag *tag)
{
    for (const mx_mark *mark = index->of_kind[tag->kind]; mark && mark < marks + GMN_COUNTOF(marks);
         mark++) {
        if (mark->kind != tag->kind || !has_param(tag, mark->params[0]) ||
            !has_param(tag, mark->params[1]) || !gmn_mx_can_write_fields(mark->fields, tag))
            continue;
        for (size_t i = 0; i < GMN_COUNTOF(mark->params) && mark->params[i].name; i++)
            gmn_tag_text(tag, mark->params[i].name);
        return mark;
    }
    return NULL;
}

gmn_tag *gmn_mx_read_mark(gmn_score *score, const mx_mark *mark, gmn_xml *node)
{
    gmn_tag *tag = gmn_tag_new(score, mark->kind);
    node->used = true;
    for (size_t i = 0; i < GMN_COUNTOF(mark->params) && mark->params[i].name; i++)
        gmn_tag_set_text(score, tag, mark->params[i].name, mark->params[i].value);
    gmn_mx_read_fields(score, node, mark->fields, tag);
    return tag;
}
