#include "studies/fit/fit.h"
#include "api/command.h"
#include "api/options/reading.h"
#include "reports/commands/fit.h"

static const buftail_option options[] = {
    {.shared = output_options},
    {.shared = record_options},
    {.shared = table_options},
    {.shared = one_thread_options},
    {0},
};

static buftail_result *fit(buftail_context *ctx, const char *path) {
    struct fit_request request = {
        .records = {.class_column = option_text(ctx, "class-column"),
                    .needs_times = !option_given(ctx, "window"),
                    .sampling = option_number(ctx, "sampling"),
                    .tables = read_table_format(ctx)},
        .grouping =
            (enum grouping_choice)span_rank(span_of(option_text(ctx, "group-by")), GROUPINGS),
        .repairs = !option_given(ctx, "no-repairs"),
        .splits_rates = !option_given(ctx, "no-rate-bands"),
        .window = option_number(ctx, "window"),
    };
    return result_new(ctx, &fit_kind, fit_traffic(ctx, path, &request));
}

const buftail_command fit_command = {
    .name = "fit",
    .argument = "FLOWS",
    .summary = "Estimate each class's rate, load and beta from flow records",
    .description =
        "Reads flow records with a duration (or start and end), bytes, and optionally a "
        "class, or a source and a target. "
        "Those of nfdump, Zeek, Suricata, goflow2, pmacct, nfstream, flow-tools, CICFlowMeter, "
        "AWS and Wireshark will do as they are. "
        "Estimates each class's rate, load, mean duration and beta, the last with a 95% "
        "interval, and says where the records do not support one. "
        "A class whose rates differ widely is split into bands.\n"
        "The format csv is a file for --mix, or with sources and targets for --traffic.",
    .examples = "buftail fit flows.csv -o mix.csv\n"
                "nfdump -R captures -o csv | buftail fit - --class-column pr",
    .formats = "table|json|csv",
    .options = options,
    .study_file = fit,
};

buftail_result *buftail_fit(buftail_context *ctx, const char *path) {
    return buftail_run(ctx, &fit_command, NULL, path);
}
