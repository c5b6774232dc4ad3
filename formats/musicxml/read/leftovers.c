/* What to say about the MusicXML elements and attributes that the reader does not use. */
#include "formats/musicxml/read/leftovers.h"

#define SMALL (GMN_DIAG_MINOR | GMN_DIAG_SILENT)

/* Each noun follows "skipped". An element's noun also serves when its content is faulty. */
static const gmn_xml_noun nouns[] = {
    { "note", NULL, "a note", GMN_DIAG_MAJOR },
    { "pitch", NULL, "a pitch", GMN_DIAG_MAJOR },
    { "tie tied", NULL, "a tie", GMN_DIAG_MAJOR },
    { "lyric", NULL, "a syllable", GMN_DIAG_MAJOR },
    { "humming laughing", NULL, "a sign for humming or laughing", SMALL },
    { "time", NULL, "a time signature", 0 },
    { "key", NULL, "a key signature", 0 },
    { "clef", NULL, "a clef", GMN_DIAG_SILENT },
    { "time-modification", NULL, "a tuplet", GMN_DIAG_MINOR },
    { "type", NULL, "a printed note value", SMALL },
    { "notehead", NULL, "a note head", SMALL },
    { "notehead-text", NULL, "the text in a note head", SMALL },
    { "notehead", "parentheses", "the parentheses around a note head", SMALL },
    { "accidental-mark", "parentheses", "the parentheses around an ornament's accidental", SMALL },
    { "beam", NULL, "a beam", SMALL },
    { "bar-style", NULL, "a bar line", SMALL },
    { "fermata", NULL, "a fermata", GMN_DIAG_MINOR },
    { "arpeggiate non-arpeggiate", NULL, "an arpeggio sign", GMN_DIAG_MINOR },
    { "metronome", NULL, "a metronome mark", 0 },
    { "degree degree-value degree-alter degree-type", NULL, "an added or altered chord tone",
      SMALL },
    { "prefix suffix", NULL, "a sign in figured bass", SMALL },
    { "part-group", NULL, "a brace or bracket", SMALL },
    { "group-symbol", NULL, "a brace or bracket", SMALL },
    { "grouping", NULL, "a bracket for analysis", SMALL },
    { "image credit-image", NULL, "a picture", SMALL },
    { "link bookmark part-link", NULL, "a link or bookmark", SMALL },
    { "footnote", NULL, "a footnote", SMALL },
    { "level", NULL, "an editorial marking", SMALL },
    { "listen listening", NULL, "instructions for score-following programs", SMALL },
    { "play", NULL, "a way of playing, such as a mute", GMN_DIAG_MINOR },
    { "midi-program", NULL, "a MIDI program", GMN_DIAG_MINOR },
    { "midi-unpitched", NULL, "a drum's MIDI key", GMN_DIAG_MINOR },
    { "midi-channel", NULL, "a MIDI channel", SMALL },
    { "sound note", "pizzicato", "a change between pizzicato and arco in playback",
      GMN_DIAG_MINOR },
    { "sound", "soft-pedal", "the soft pedal in playback", GMN_DIAG_MINOR },
    { "sound", "sostenuto-pedal", "the sostenuto pedal in playback", GMN_DIAG_MINOR },
    { "note", "attack", "an early or late start of a note in playback", GMN_DIAG_MINOR },
    { "note", "release", "an early or late end of a note in playback", GMN_DIAG_MINOR },
    { "note sound", "time-only", "a limit to certain passes of a repeat", 0 },
    /* These only say how something is drawn. */
    { "notations", "print-object", NULL, 0 },
    { 0 }
};

const gmn_xml_leftovers gmn_mx_leftovers = {
    .layout_attributes =
        "default-x default-y relative-x relative-y width bezier-x bezier-y bezier-x2 bezier-y2 "
        "bezier-offset bezier-offset2 placement orientation font-family font-size font-style "
        "font-weight justify halign valign spread color size print-dot print-spacing print-leger "
        "print-frame dash-length space-length end-length text-x text-y line-type line-shape "
        "underline overline line-through rotation letter-spacing line-height dir enclosure winged "
        "directive system after-barline additional separator page-number blank-page staff-spacing "
        "smufl use-symbols stack-degrees parentheses-degrees bracket-degrees plus-minus location "
        "arrangement height unplayed abbreviated cautionary fan repeater",
    .idle_attributes = "id version lang space schemaLocation noNamespaceSchemaLocation",
    .layout_elements =
        "system-layout staff-layout page-layout measure-layout measure-numbering scaling "
        "appearance music-font word-font lyric-font staff-size line-detail cancel key-octave "
        "key-accidental "
        "part-symbol display-step display-octave end-line end-paragraph "
        "part-name-display part-abbreviation-display group-name-display group-abbreviation-display",
    /* These describe the file, or repeat what other elements say. */
    .idle_elements = "software encoding-date supports instruments normal-type normal-dot "
                     "lyric-language group",
    .printed_elements =
        "words text rehearsal directive work-title movement-title creator rights "
        "part-name part-abbreviation group-name group-abbreviation ending per-minute "
        "other-dynamics fingering glissando slide",
    .nouns = nouns,
};

void gmn_mx_skip(const mx_reader *r, gmn_xml *node, const char *why)
{
    gmn_xml_report_skipped(r->ctx, node, nouns, why);
}
