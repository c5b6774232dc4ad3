/* MuseScore's words for note heads and accidentals. */
#include "formats/musescore/reader.h"

/* The numbers are those of version 2. */
static const struct {
    const char *names, *style;
} heads[] = {
    { "normal 0 altbrevis 13", "" },
    { "cross 1 withx heavy-cross", "x" },
    { "diamond 2 diamond-old", "diamond" },
    { "triangle-down 3 triangle", "reversedTriangle" },
    { "triangle-up", "triangle" },
    { "mi 4", "mi" },
    { "slash 5", "slash" },
    { "xcircle 6", "circle-x" },
    { "do 7", "do" },
    { "re 8", "re" },
    { "fa 9", "fa" },
    { "la 10", "la" },
    { "ti 11", "ti" },
    { "sol 12", "so" },
    { "plus", "cross" },
    { "slashed1", "slashed" },
    { "slashed2", "back slashed" },
    { "circled circled-large", "circled" },
    { "large-arrow", "arrow up" },
};

const char *gmn_ms_head_named(const char *name)
{
    for (size_t i = 0; i < GMN_COUNTOF(heads); i++)
        if (gmn_word_index(heads[i].names, name) >= 0)
            return heads[i].style;
    return NULL;
}

/* Version 2 has names of its own, and later ones those of SMuFL. */
static const ms_accidental accidentals[] = {
    { "sharp|accidentalSharp", NULL, 0 },
    { "natural|accidentalNatural", NULL, 0 },
    { "flat|accidentalFlat", NULL, 0 },
    { "double sharp|accidentalDoubleSharp", NULL, 0 },
    { "double flat|accidentalDoubleFlat", NULL, 0 },
    { "accidentalTripleSharp|accidentalTripleFlat|none", NULL, 0 },
    { "accidentalNaturalFlat", "natural-flat", 0 },
    { "accidentalNaturalSharp", "natural-sharp", 0 },
    { "accidentalSharpSharp", "sharp-sharp", 0 },
    { "mirrored-flat|accidentalQuarterToneFlatStein", "quarter-flat", -0.5F },
    { "mirrored-flat2|accidentalThreeQuarterTonesFlatZimmermann", "three-quarters-flat", -1.5F },
    { "sharp-slash|accidentalQuarterToneSharpStein", "quarter-sharp", 0.5F },
    { "sharp-slash4|accidentalThreeQuarterTonesSharpStein", "three-quarters-sharp", 1.5F },
    { "flat arrow up|accidentalQuarterToneFlatArrowUp", "flat-up", -0.5F },
    { "flat arrow down|accidentalThreeQuarterTonesFlatArrowDown", "flat-down", -1.5F },
    { "natural arrow up|accidentalQuarterToneSharpNaturalArrowUp", "natural-up", 0.5F },
    { "natural arrow down|accidentalQuarterToneFlatNaturalArrowDown", "natural-down", -0.5F },
    { "sharp arrow up|accidentalThreeQuarterTonesSharpArrowUp", "sharp-up", 1.5F },
    { "sharp arrow down|accidentalQuarterToneSharpArrowDown", "sharp-down", 0.5F },
    { "flat-slash|accidentalBakiyeFlat", "slash-flat", 0 },
    { "flat-slash2|accidentalBuyukMucennebFlat", "double-slash-flat", 0 },
    { "sharp-slash2|accidentalBuyukMucennebSharp", "slash-sharp", 0 },
    { "sharp-slash3|accidentalKucukMucennebSharp", "slash-quarter-sharp", 0 },
    { "accidentalArrowUp", "arrow-up", 0 },
    { "accidentalArrowDown", "arrow-down", 0 },
    { "sori|accidentalSori", "sori", 0 },
    { "koron|accidentalKoron", "koron", 0 },
};

/* These names may hold blanks, so only '|' parts them. */
static bool has_name(const char *names, const char *name)
{
    for (;;) {
        const char *rest = gmn_text_after(names, name);
        if (rest && (!*rest || *rest == '|'))
            return true;
        names = strchr(names, '|');
        if (!names)
            return false;
        names++;
    }
}

const ms_accidental *gmn_ms_accidental_named(const char *name)
{
    for (size_t i = 0; name && i < GMN_COUNTOF(accidentals); i++)
        if (has_name(accidentals[i].names, name))
            return &accidentals[i];
    return NULL;
}
