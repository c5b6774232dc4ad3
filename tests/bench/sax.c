/* Parses a file with libxml2's SAX2 and no callbacks: the floor for any reader built on it. */
#include <libxml/parser.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    xmlSAXHandler nothing = { .initialized = XML_SAX2_MAGIC };
    xmlParserCtxt *parser = argc == 2 ? xmlNewParserCtxt() : NULL;
    if (!parser)
        return EXIT_FAILURE;
    *parser->sax = nothing;
    xmlFreeDoc(xmlCtxtReadFile(parser, argv[1], NULL, XML_PARSE_NONET));
    int status = parser->wellFormed ? EXIT_SUCCESS : EXIT_FAILURE;
    xmlFreeParserCtxt(parser);
    return status;
}
