#include "cli/command.h"

const struct command mux_command = {
    .name = "mux",
    .argument = "CLASSES.csv",
    .usage = "--capacity RATE --buffer SIZE",
    .summary = "Give one queue's overflow probability and loss, or size its buffer or capacity",
    .description =
        "Takes the classes that share one queue, from a table without routes or from a network, "
        "and says which published result applies and what it gives.\n"
        "With --max-overflow or --max-loss in place of the buffer or the capacity, it finds the "
        "one left out. Most formulas are limits for large buffers: heed the warnings, and "
        "compare with --check.",
    .examples = "buftail mux classes.csv --capacity 1G --buffer 10MB..10GB\n"
                "buftail mux classes.csv --capacity 1G --max-overflow 1e-6\n"
                "buftail mux --network network.graphml --queue 'A>B' --buffer 50ms --check",
    .formats = "table|json|csv|html",
    .study_file = buftail_mux,
    .network_option = "network",
};
