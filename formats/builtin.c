/* The list of built-in formats: the only place outside its folder that names one. */
#include "formats/builtin.h"

#include "formats/abc/abc.h"
#include "formats/capella/capella.h"
#include "formats/csound/csound.h"
#include "formats/gmn/guido.h"
#include "formats/midi/midi.h"
#include "formats/musicxml/musicxml.h"

const gmn_format *const gmn_builtin_formats[] = {
    &gmn_guido_format, &gmn_musicxml_format, &gmn_mxl_format,
    &gmn_abc_format,   &gmn_midi_format,     &gmn_csound_format,
    &gmn_csd_format,   &gmn_capella_format,  NULL,
};
