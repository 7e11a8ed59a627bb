#include "topology/time/exports/exports.h"

#include <string.h>

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Without a byte-order mark or leading space. PowerShell saves a program's output as UTF-16, whose
 * zeros are dropped here. */
static void plain_start(struct span head, char *start, size_t room) {
    size_t used = 0;
    for (size_t i = 0; i < head.length && used + 1 < room; i++) {
        unsigned char byte = (unsigned char)head.text[i];
        if (used ? byte != 0 : byte > ' ' && byte < 0x80)
            start[used++] = head.text[i];
    }
    start[used] = '\0';
}

static bool read_input(struct tracks *tracks, struct input *input, bool *is_one_slot) {
    struct span head;
    char start[4096];
    if (!input_head(tracks->ctx, input, &head))
        return false;
    plain_start(head, start, sizeof start);
    if ((head.length > 4 && memcmp(head.text, "RRD", 4) == 0) || strstr(start, "<rrd>"))
        return fail_at(tracks->ctx, (struct origin){.file = tracks->source.file},
                       "this is rrdtool's own database or its dump; export the readings with "
                       "'rrdtool fetch FILE.rrd AVERAGE --start -30d'");
    if (starts_with(start, "PK\3\4"))
        return fail_at(tracks->ctx, (struct origin){.file = tracks->source.file},
                       "this is a workbook or a zip archive; save the table as CSV");
    if (*start == '{' || *start == '[') {
        *is_one_slot = tracks->source.holds_demands && strstr(start, "\"nodes\"");
        return *is_one_slot || read_json_export(tracks, input);
    }
    if (*start == '<') {
        *is_one_slot = tracks->source.holds_demands && !strstr(start, "<xport");
        return *is_one_slot || read_rrdtool_xml(tracks, input);
    }
    if (is_rrdtool_fetch(start))
        return read_rrdtool_fetch(tracks, input);
    if (is_mrtg_log(start))
        return read_mrtg_log(tracks, input);
    return read_timed_table(tracks, input, is_one_slot);
}

bool read_history_file(struct tracks *tracks, const char *path) {
    struct input *input = input_open(tracks->ctx, path, HISTORY_MEBIBYTES);
    bool is_one_slot = false;
    bool read = input && read_input(tracks, input, &is_one_slot);
    input_close(input);
    return read && (!is_one_slot || read_slot_file(tracks, path));
}
