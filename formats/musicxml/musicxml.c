/* The two formats: plain MusicXML, and .mxl, which is MusicXML in a zip archive. */
#include "core/format.h"
#include "formats/musicxml/writer.h"

#define CONTAINER "META-INF/container.xml"
#define MEMBER "score.musicxml"

static void write_archive(gmn_score *score, gmn_buf *out)
{
    static const char type[] = "application/vnd.recordare.musicxml";
    static const char container[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                    "<container>\n  <rootfiles>\n"
                                    "    <rootfile full-path=\"" MEMBER
                                    "\" media-type=\"application/vnd.recordare.musicxml+xml\"/>\n"
                                    "  </rootfiles>\n</container>\n";
    gmn_buf document = { .arena = out->arena };
    gmn_mx_write_score(score, &document);
    const gmn_zip_member members[] = { { "mimetype", type, sizeof type - 1, true },
                                       { CONTAINER, container, sizeof container - 1, false },
                                       { MEMBER, document.data, document.size, false } };
    gmn_zip_write(out, members, GMN_COUNTOF(members));
}

const gmn_format gmn_musicxml_format = {
    .name = "musicxml",
    .description = "MusicXML",
    .extensions = "musicxml xml",
    .write = gmn_mx_write_score,
};

const gmn_format gmn_mxl_format = {
    .name = "mxl",
    .description = "compressed MusicXML",
    .extensions = "mxl",
    .traits = GMN_FORMAT_BINARY,
    .write = write_archive,
};
