/* The list of built-in formats: the only place outside its folder that names one. */
#include "core/format.h"
#include "formats/abc/abc.h"
#include "formats/capella/capella.h"
#include "formats/csound/csound.h"
#include "formats/gmn/guido.h"
#include "formats/midi/midi.h"
#include "formats/musicxml/musicxml.h"

const gmn_format *const gmn_builtin_formats[] = {
    /* GUIDO, first since it is the default for output */
    &gmn_guido_format,

    /* MusicXML */
    &gmn_musicxml_format,
    &gmn_mxl_format,

    /* ABC */
    &gmn_abc_format,

    /* MIDI */
    &gmn_midi_format,

    /* Csound */
    &gmn_csound_format,
    &gmn_csd_format,

    /* Capella */
    &gmn_capella_format,

    NULL,
};
