#include "topology/records/text_records.h"

#include "support/memory.h"

#include <string.h>

enum { FEWEST_PAIRS = 3, LINES_TO_TELL = 5, LONGEST_KEY_TEXT = 100 };

#define BLANKS " \t\r\n"
#define KEY_SIGNS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-"

/* A port's heading starts with ':', since it follows its address in the same word. */
static const struct {
    const char *title, *heading, *port;
} nfdump_titles[] = {
    {"Date first seen", "start", NULL},
    {"Date flow start", "start", NULL},
    {"Date last seen", "end", NULL},
    {"Date flow end", "end", NULL},
    {"Date flow received", "", NULL},
    {"Duration", "duration", NULL},
    {"Proto", "protocol", NULL},
    {"Src IP Addr:Port", "source", ":source port"},
    {"Dst IP Addr:Port", "target", ":target port"},
    {"X-Src IP Addr:Port", "", NULL},
    {"X-Dst IP Addr:Port", "", NULL},
    {"Src IP Addr", "source", NULL},
    {"Dst IP Addr", "target", NULL},
    {"Src Pt", "source port", NULL},
    {"Dst Pt", "target port", NULL},
    {"Src AS", "sas", NULL},
    {"Dst AS", "das", NULL},
    {"Router IP", "exporter", NULL},
    {"Next-hop IP", "nh", NULL},
    {"Input", "in", NULL},
    {"Output", "out", NULL},
    {"Packets", "packets", NULL},
    {"In Pkt", "packets", NULL},
    {"Out Pkt", "", NULL},
    {"Bytes", "bytes", NULL},
    {"In Byte", "bytes", NULL},
    {"Out Byte", "obyt", NULL},
    {"bps", "bps", NULL},
};

static bool is_nfdump_header(const char *line) {
    return strcspn(line, ",;\t|\r\n") == strcspn(line, "\r\n") &&
           (strncmp(line, "Date first seen ", strlen("Date first seen ")) == 0 ||
            strncmp(line, "Date flow start ", strlen("Date flow start ")) == 0);
}

/* Moves past the next key=value on the line. Words without '=', as of a syslog prefix, are passed.
 */
static bool take_pair(const char **at, struct span *key, struct span *value) {
    for (;;) {
        *at += strspn(*at, " \t,;");
        *key = (struct span){*at, strspn(*at, KEY_SIGNS)};
        if (key->length && key->text[key->length] == '=')
            break;
        size_t word = strcspn(*at, BLANKS);
        if (word == 0)
            return false;
        *at += word;
    }
    const char *text = key->text + key->length + 1;
    bool is_quoted = *text == '"';
    *value = (struct span){text + is_quoted,
                           strcspn(text + is_quoted, is_quoted ? "\"\r\n" : BLANKS ",;")};
    *at = value->text + value->length + (value->text[value->length] == '"');
    return true;
}

/* A title above a table may hold some pairs too, so most of the first lines must. */
enum text_style find_text_style(const char *head) {
    int lines = 0, paired = 0;
    for (head = skip_spaces(head); *head && lines < LINES_TO_TELL; lines++) {
        if (is_nfdump_header(head))
            return TEXT_NFDUMP;
        struct span key, value;
        int pairs = 0;
        for (const char *at = head; *head != '#' && take_pair(&at, &key, &value);)
            pairs++;
        if (pairs < FEWEST_PAIRS && lines == 0 &&
            strcspn(head, ",;\t|\r\n") < strcspn(head, "\r\n"))
            return TEXT_NONE;
        paired += pairs >= FEWEST_PAIRS;
        head = skip_spaces(head + strcspn(head, "\r\n"));
    }
    return 2 * paired > lines ? TEXT_PAIRS : TEXT_NONE;
}

static bool put_text(json_t *object, const char *key, struct span text) {
    return !*key || json_object_set_new(object, key, json_stringn(text.text, text.length)) == 0;
}

static bool read_pairs(const char *line, json_t *object) {
    struct span key, value;
    while (take_pair(&line, &key, &value)) {
        char name[LONGEST_KEY_TEXT];
        snprintf(name, sizeof name, "%.*s", (int)key.length, key.text);
        if (!put_text(object, name, value))
            return false;
    }
    return json_object_size(object) > 0;
}

static void read_titles(struct text_records *records, const char *line) {
    records->title_count = 0;
    while (!strchr("\r\n", *line) && records->title_count + 2 <= MOST_TITLES) {
        size_t t = 0;
        while (t < COUNT_OF(nfdump_titles) &&
               strncmp(line, nfdump_titles[t].title, strlen(nfdump_titles[t].title)) != 0)
            t++;
        bool is_known = t < COUNT_OF(nfdump_titles);
        records->titles[records->title_count++] = is_known ? nfdump_titles[t].heading : "";
        if (is_known && nfdump_titles[t].port)
            records->titles[records->title_count++] = nfdump_titles[t].port;
        line += is_known ? strlen(nfdump_titles[t].title) : 0;
        line += strcspn(line, BLANKS);
        line += strspn(line, " \t");
    }
}

static struct span word_at(const char *text) {
    text += strspn(text, " \t");
    return (struct span){text, strcspn(text, BLANKS)};
}

/* A date goes with its time, and a number with its scale, as in "3.4 M". Arrows are passed. */
static struct span take_cell(const char **at) {
    struct span cell = word_at(*at);
    if (span_is(cell, "->|<->"))
        cell = word_at(cell.text + cell.length);
    struct span next = word_at(cell.text + cell.length);
    bool is_date =
        cell.length == strlen("2024-03-01") && cell.text[4] == '-' && cell.text[7] == '-';
    if (is_date || (next.length == 1 && strchr("KMGT", *next.text) && is_digit(*cell.text)))
        cell.length = (size_t)(next.text - cell.text) + next.length;
    *at = cell.text + cell.length;
    return cell;
}

/* "192.0.2.7:443", but "2001:db8::7.443". */
static struct span take_port(struct span *address) {
    const char *colon = memchr(address->text, ':', address->length);
    const char *end = address->text + address->length, *mark = colon;
    if (colon && memchr(colon + 1, ':', (size_t)(end - colon - 1)))
        for (mark = end - 1; mark > colon && *mark != '.';)
            mark--;
    if (!mark)
        return (struct span){end, 0};
    address->length = (size_t)(mark - address->text);
    return (struct span){mark + 1, (size_t)(end - mark - 1)};
}

static bool read_listed(const struct text_records *records, const char *line, json_t *object) {
    for (int t = 0; t < records->title_count; t++) {
        const char *heading = records->titles[t];
        struct span cell = take_cell(&line);
        bool has_port = t + 1 < records->title_count && *records->titles[t + 1] == ':';
        if (!cell.length ||
            (has_port && !put_text(object, records->titles[++t] + 1, take_port(&cell))) ||
            !put_text(object, heading, cell))
            return false;
    }
    return word_at(line).length == 0;
}

/* nfdump's summary and remarks start with a letter. */
bool text_records_next(struct text_records *records, struct origin *where, json_t **object) {
    bool is_listing = records->style == TEXT_NFDUMP;
    struct span line;
    for (;;) {
        *where = (struct origin){records->lines.file, records->lines.next.line};
        if (!lines_next(&records->lines, &line))
            return false;
        line = span_trim(line);
        if (line.length && is_listing && is_nfdump_header(line.text))
            read_titles(records, line.text);
        else if (line.length && (is_listing ? is_digit(*line.text) : *line.text != '#'))
            break;
    }
    *object = json_object();
    if (!*object)
        return fail_memory(records->lines.ctx);
    if (!(is_listing ? read_listed(records, line.text, *object) : read_pairs(line.text, *object))) {
        json_decref(*object);
        *object = NULL;
    }
    return true;
}
