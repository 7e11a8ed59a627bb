#include "cli/command.h"

const struct command fit_command = {
    .name = "fit",
    .argument = "FLOWS.csv",
    .summary = "Estimate each class's rate, load and beta from flow records",
    .description = "Reads flow records with a duration (or start and end), bytes, and optionally a "
                   "class, or a source and a target; nfdump's CSV will do. Estimates each class's "
                   "rate, load, mean duration and beta, the last with a 95% interval, and says "
                   "where the records do not support one.\n"
                   "The format csv is a file for --mix, or with sources and targets for --traffic.",
    .examples = "buftail fit flows.csv -o mix.csv\n"
                "nfdump -R captures -o csv | buftail fit - --class-column pr",
    .formats = "table|json|csv",
    .study_file = buftail_fit,
};
