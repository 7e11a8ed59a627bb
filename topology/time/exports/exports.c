#include "topology/time/exports/exports.h"

static bool read_input(struct tracks *tracks, struct input *input, bool *is_one_slot) {
    return read_timed_table(tracks, input, is_one_slot);
}

bool read_history_file(struct tracks *tracks, const char *path) {
    struct input *input = input_open(tracks->ctx, path, HISTORY_MEBIBYTES);
    bool is_one_slot = false;
    bool read = input && read_input(tracks, input, &is_one_slot);
    input_close(input);
    return read && (!is_one_slot || read_slot_file(tracks, path));
}
