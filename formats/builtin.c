/* The list of built-in formats: the only place outside its folder that names one. */
#include "core/format.h"

const gmn_format *const gmn_builtin_formats[] = {
    /* GUIDO, first since it is the default for output */

    /* MusicXML */

    /* ABC */

    /* MIDI */

    /* Csound */

    /* Capella */

    NULL,
};
