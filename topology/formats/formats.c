#include "topology/formats/formats.h"

#include <stdlib.h>
#include <string.h>

static const char *after(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? found + strlen(end) : text + strlen(text);
}

static struct span first_word(const char *text) {
    return (struct span){text, strcspn(text, " \t\r\n[{(>/\"")};
}

static const char *next_word(const char *text) {
    return skip_spaces(text + first_word(text).length);
}

static const char *next_line(const char *text) { return skip_spaces(text + strcspn(text, "\r\n")); }

static const char *skip_comments(const char *text) {
    while (*text == '#')
        text = next_line(text);
    return text;
}

static bool starts_gml(const char *text) {
    while (span_is(first_word(text), "creator|version|comment")) {
        text = next_word(text);
        text = skip_comments(*text == '"' ? skip_spaces(after(text + 1, "\"")) : next_word(text));
    }
    return span_is(first_word(text), "graph") && *next_word(text) == '[';
}

static bool starts_dot(const char *text) {
    const char *brace = strchr(text, '{');
    return span_is(first_word(text), "graph|digraph|strict") && brace && brace <= next_line(text);
}

static bool starts_section(const char *text, const char *name) {
    return span_is(first_word(text), name) && is_digit(*next_word(text)) &&
           span_is(first_word(next_line(text)), "label");
}

static bool starts_repetita_graph(const char *text) { return starts_section(text, "nodes"); }
static bool starts_repetita_demands(const char *text) { return starts_section(text, "demands"); }

static bool starts_sndlib(const char *text) {
    const char *bracket = next_word(text);
    return span_is(first_word(text), "?sndlib") ||
           (span_is(first_word(text), "meta|nodes|demands") && *bracket == '(' &&
            skip_spaces(bracket + 1) == next_line(bracket));
}

static bool starts_json(const char *text) {
    const char *inner = skip_spaces(text + (*text != '\0'));
    return (*text == '{' && strchr("\"}", *inner)) || (*text == '[' && strchr("{[]", *inner));
}

/* Its first bytes are line ends, then come a length and this mark of the byte order. */
static bool starts_pcapng(const char *text) {
    const char *mark = strstr(text, "M<+\x1A");
    return mark && mark - text <= 4;
}

#define SIGNATURE(bytes) .signature = {bytes, sizeof(bytes) - 1}
#define UNPACK "unpack it first, or pack it with gzip"
#define SAVE_CSV "save the table as CSV"
#define CAPTURE \
    "make flow records of it with Zeek, nfstream or Wireshark's conversations, for `buftail fit`"

static const struct file_format formats[] = {
    {"a GraphML network", .xml_roots = "graphml", .uses = FOR_NETWORK, .read = read_graphml},
    {"a GML network", .starts = starts_gml, .uses = FOR_NETWORK, .read = read_gml},
    {"JSON", .starts = starts_json, .uses = FOR_NETWORK | FOR_TRAFFIC | FOR_FLOWS,
     .syntax = SYNTAX_JSON, .read = read_node_link},
    {"a REPETITA network", .starts = starts_repetita_graph, .uses = FOR_NETWORK,
     .read = read_repetita, .advice = "its traffic is in a .demands file"},
    {"a list of REPETITA demands", .starts = starts_repetita_demands, .uses = FOR_TRAFFIC,
     .read = read_repetita, .advice = "name its .graph file first, and give this one to --traffic"},
    {"an SNDlib file", .starts = starts_sndlib, .uses = FOR_NETWORK | FOR_TRAFFIC,
     .read = read_sndlib_native},
    {"an SNDlib file", .xml_roots = "network", .uses = FOR_NETWORK | FOR_TRAFFIC,
     .read = read_sndlib_xml},
    {"a TOTEM traffic matrix", .xml_roots = "trafficmatrixfile", .uses = FOR_TRAFFIC,
     .read = read_totem, .advice = "name the network first, and give this file to --traffic"},

    {"a TOTEM domain", .xml_roots = "domain"},
    {"a GEXF graph", .xml_roots = "gexf"},
    {"an XGMML graph", .xml_roots = "graph"},
    {"a GXL graph", .xml_roots = "gxl"},
    {"a draw.io diagram", .xml_roots = "mxfile|mxgraphmodel"},
    {"an SVG picture", .xml_roots = "svg"},
    {"a web page", .xml_roots = "html",
     .advice = "if it is a download, fetch the raw file instead"},
    {"a Graphviz (DOT) graph", .starts = starts_dot},
    {"a Pajek network", .first_words = "*vertices|*network"},
    {"a GUESS (GDF) graph", .first_words = "nodedef"},
    {"a LEDA graph", .first_words = "leda.graph"},
    {"a Matrix Market file", .first_words = "%%matrixmarket"},
    {"a pyNTM model", .first_words = "interfaces_table"},
    {"a BRITE topology", SIGNATURE("Topology: (")},
    {"a pointer to a file in Git LFS", SIGNATURE("version https://git-lfs"),
     .advice = "fetch the file with `git lfs pull`"},
    {"a graph-tool file", SIGNATURE("\xE2\x9B\xBE gt")},
    {"a Python pickle", SIGNATURE("\x80\x04")},
    {"a Python pickle", SIGNATURE("\x80\x05")},
    {"a workbook or a zip archive", SIGNATURE("PK\3\4"), .advice = "save the sheet as CSV"},
    {"a workbook", SIGNATURE("\xD0\xCF\x11\xE0"), .advice = "save the sheet as CSV"},
    {"a Parquet table", SIGNATURE("PAR1\x15"), .advice = SAVE_CSV},
    {"an SQLite database", SIGNATURE("SQLite format 3"), .advice = SAVE_CSV},
    {"a PDF document", SIGNATURE("%PDF-")},
    {"a PNG picture", SIGNATURE("\x89PNG")},
    {"packed with bzip2", SIGNATURE("BZh91AY"), .advice = UNPACK},
    {"packed with xz", SIGNATURE("\3757zXZ"), .advice = UNPACK},
    {"packed with zstd", SIGNATURE("\x28\xB5\x2F\xFD"), .advice = UNPACK},
    {"a packet capture (pcap)", SIGNATURE("\xD4\xC3\xB2\xA1"), .advice = CAPTURE},
    {"a packet capture (pcap)", SIGNATURE("\xA1\xB2\xC3\xD4"), .advice = CAPTURE},
    {"a packet capture (pcap)", SIGNATURE("\x4D\x3C\xB2\xA1"), .advice = CAPTURE},
    {"a packet capture (pcapng)", .starts = starts_pcapng, .advice = CAPTURE},
    {"a binary file of nfcapd", SIGNATURE("\x0C\xA5"),
     .advice = "give the output of `nfdump -r FILE -o csv` to `buftail fit`"},
    {"a binary file of flow-tools", SIGNATURE("\xCF\x10"),
     .advice = "give the output of `flow-export -f2` to `buftail fit`"},
};

static const struct file_format table = {"a table", .uses = FOR_NETWORK | FOR_TRAFFIC | FOR_FLOWS,
                                         .syntax = SYNTAX_TABLE, .read = read_link_table};

/* The name of the first element without its prefix; empty if the text is no XML. */
static struct span xml_root(const char *text) {
    while (text[0] == '<' && (text[1] == '?' || text[1] == '!'))
        text = skip_spaces(after(text, strncmp(text, "<!--", 4) == 0 ? "-->" : ">"));
    if (*text != '<')
        return (struct span){text, 0};
    struct span name = first_word(text + 1);
    const char *colon = memchr(name.text, ':', name.length);
    return colon ? first_word(colon + 1) : name;
}

/* Dropping zeros and a byte-order mark leaves the ASCII of UTF-16 and UTF-32 too. */
static char *ascii_view(buftail_context *ctx, struct span head) {
    char *text = allocate(ctx, head.length + 1, 1);
    size_t length = 0;
    for (size_t i = 0; text && i < head.length; i++)
        if (head.text[i] && (length > 0 || (unsigned char)head.text[i] < 0xFE))
            text[length++] = head.text[i];
    return text;
}

static const struct file_format *match_format(struct span head, const char *text,
                                              enum file_use use) {
    text = skip_spaces(text);
    struct span root = xml_root(text);
    bool is_markup = *text == '<' || !*text;
    text = skip_comments(text);
    for (const struct file_format *format = formats; format < formats + COUNT_OF(formats);
         format++) {
        struct span signature = format->signature;
        if ((signature.length && head.length >= signature.length &&
             memcmp(head.text, signature.text, signature.length) == 0) ||
            (format->xml_roots && span_is(root, format->xml_roots)) ||
            (format->first_words && span_is(first_word(text), format->first_words)) ||
            (format->starts && format->starts(text)))
            return format;
    }
    return is_markup && use == FOR_NETWORK ? formats : &table;
}

const struct file_format *identify_format(buftail_context *ctx, struct input *input,
                                          enum file_use use) {
    static const char *const needs[][2] = {
        [FOR_NETWORK] = {"a network",
                         "export it as GraphML, GML, node-link JSON or a CSV table of links"},
        [FOR_TRAFFIC] = {"traffic",
                         "give a CSV table with source, target and load, or a demand matrix"},
        [FOR_FLOWS] = {"flow records", "give a CSV table with a start, a duration and bytes"},
    };
    struct span head;
    char *text = input_head(ctx, input, &head) ? ascii_view(ctx, head) : NULL;
    const struct file_format *format = text ? match_format(head, text, use) : NULL;
    free(text);
    if (!format || format->uses & use)
        return format;
    fail_at(ctx, (struct origin){.file = input_file(input)},
            "this is %s, which buftail does not read as %s; %s", format->name, needs[use][0],
            format->advice ? format->advice : needs[use][1]);
    return NULL;
}
