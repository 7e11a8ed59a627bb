#include "cli/command.h"

const struct command region_command = {
    .name = "region",
    .argument = "CLASSES.csv",
    .usage = "--capacity RATE --buffer SIZE (--max-overflow P | --max-loss FRACTION)",
    .summary = "Find the numbers of sources that one queue can admit",
    .description =
        "For each count of the first classes, finds the largest count of the last class that "
        "meets the target, beside the largest that is stable. It uses the formulas of mux.\n"
        "The classes that have sources vary, each source with its share of the class's load, and "
        "the others stay as they are. In a table without sources, the sessions vary.",
    .examples = "buftail region classes.csv --capacity 1G --buffer 100MB --max-overflow 1e-6\n"
                "buftail region classes.csv --capacity 1G --buffer 50ms --max-loss 1e-5 --vary web",
    .formats = "table|json|csv|html",
    .study_file = buftail_region,
    .network_option = "network",
};
