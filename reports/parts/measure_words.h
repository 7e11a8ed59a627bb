/* All that the reports say differently for each measure. A new measure is a row of the table in
 * measure_words.c, and no other writer asks which measure it has. */
#ifndef REPORTS_PARTS_MEASURE_WORDS_H
#define REPORTS_PARTS_MEASURE_WORDS_H

#include "evaluate/comparison.h"
#include "reports/write/csv_table.h"
#include "studies/failures.h"
#include "studies/size/sizing.h"

/* In these four, a text that does not apply is NULL. */

/* A queue on one side of a comparison. */
struct queue_words {
    const char *figure, *interval, *lost, *load, *cause;
    unsigned doubts;
    bool bracketed;
};

/* The worst queue under one failure, or in the intact network. */
struct outage_words {
    int queue; /* or NONE */
    double utilisation;
    const char *figure, *interval;
    const char *clause; /* "the peak utilisation is 93.0%, at A>B" */
    unsigned doubts;
};

/* A queue's figure in the intact network, and under its worst failure. */
struct worst_case_words {
    const char *intact, *worst;
    unsigned doubts;
};

/* The network's worst figure without and with the upgrades. */
struct sizing_words {
    const char *subject, *before, *after;
};

struct measure_words {
    bool higher_is_better;
    bool ignores_load; /* it can stay as it is while a link fills up, so loads are shown too */
    bool sampled;      /* the study has overflow and loss, with intervals */

    const char *plural;                       /* "The ... come from a full analysis" */
    const char *subject;                      /* "The ... rises from" */
    const char *undecided;                    /* "... before and ... after, which ..." */
    const char *worse;                        /* "3 failures with a ..." */
    const char *upgrade_verb;                 /* "Upgrading 3 queues ... the target" */
    const char *heading, *queue_heading;      /* of the figure, and of the worst queue */
    const char *same_title, *undecided_title; /* of listings of queues */

    const char *(*value_text)(struct report *out, double value);
    const char *(*worst_text)(struct report *out, const struct evaluation *side);
    struct queue_words (*queue)(struct report *out, const struct evaluation *side, int queue);
    struct outage_words (*outage)(struct report *out, const struct failure_sweep *failures,
                                  const struct outage_result *result);
    struct worst_case_words (*worst_case)(struct report *out, const struct failure_sweep *failures,
                                          const struct worst_case *worst);
    const char *(*target)(struct report *out, const struct size_request *request);
    struct sizing_words (*sizing)(struct report *out, const struct sizing *sizing);

    /* NULL, or adds the measure's own fields to a queue's worst case; and that object's CSV. */
    void (*put_worst_case)(struct json object, const struct failure_sweep *failures,
                           const struct worst_case *worst);
    const struct csv_column *worst_case_columns;
};

const struct measure_words *words_for(enum study_measure measure);

#endif
