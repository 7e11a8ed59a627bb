#include "reports/parts/exponent_verdict.h"

#include "reports/parts/queue.h"
#include "reports/write/text.h"

/* From here on a power of 2 says more than its digits. */
enum { STEEP_EXPONENT = 20 };

static const char *meaning(struct report *out, double exponent, bool proved) {
    const char *power = number_text(out, exponent);
    const char *factor =
        exponent < STEEP_EXPONENT ? number_text(out, exp2(exponent)) : phrase(out, "2^%s", power);
    const char *remark = ".";
    if (reaches(1, exponent))
        remark = " only, and the mean backlog is infinite. A larger buffer will not cure this; "
                 "more spare capacity, slower sessions or other routes can.";
    else if (exponent >= STEEP_EXPONENT)
        remark = ". Long overloads are then rare, but short ones may still lose traffic.";
    return phrase(out,
                  "%s chance of a backlog above z falls as z^-%s, so doubling a large buffer "
                  "divides the chance of overflow by %s%s",
                  proved ? "The" : "If nothing is likelier, the", power, factor, remark);
}

/* The rate of one long session, or the range of them. */
static const char *session_rates(struct report *out, const struct network *network,
                                 const struct overload *overload) {
    double least = INFINITY, most = 0;
    for (int i = 0; i < overload->session_count; i++) {
        least = fmin(least, flow_class(network, overload->sessions[i].flow)->rate);
        most = fmax(most, flow_class(network, overload->sessions[i].flow)->rate);
    }
    return least == most ? rate_text(out, most)
                         : phrase(out, "%s to %s", rate_text(out, least), rate_text(out, most));
}

static const char *cause(struct report *out, const struct network *network, int index,
                         const struct queue_result *result) {
    const struct queue *queue = &network->queues[index];
    const char *text = cause_text(out, network, result);
    if (release_found(&result->release))
        return phrase(out, "It overloads when a backlog upstream is released: %s.", text);
    int64_t count = 0;
    for (int i = 0; i < result->overload.session_count; i++)
        count += result->overload.sessions[i].count;
    return phrase(out,
                  "Mean traffic leaves %s of its capacity of %s spare, and it overloads when %s of "
                  "rate %s %s: %s.",
                  rate_text(out, fmax(0, queue->capacity - queue->load)),
                  rate_text(out, queue->capacity), counted(out, count, "session"),
                  session_rates(out, network, &result->overload),
                  count == 1 ? "lasts long" : "last long together", text);
}

static void write_doubts(struct report *out, const struct queue_result *result) {
    const struct overload *overload = &result->overload;
    if (overload->status == OVERLOAD_BOUNDED)
        paragraph(out,
                  "The search stopped at its work limit, so a likelier overload may exist. "
                  "Sessions that all stay on cannot give an exponent below %s. A larger --effort "
                  "narrows the gap.",
                  number_text(out, overload->kappa_lower));
    if (overload->critical)
        paragraph(out,
                  "This queue is critical: fewer sessions fill it exactly to capacity. The theory "
                  "does not cover such a tie, and the true exponent may be as low as %s.",
                  number_text(out, overload->critical_cost));
    if (!range_is_exact(proved_range(result)))
        paragraph(out,
                  "Backlogs upstream might combine in a likelier way than was searched, but the "
                  "true exponent is proved to be at least %s.",
                  number_text(out, result->floor));
}

void write_verdict(struct report *out, const char *subject, const struct network *network,
                   int queue, const struct queue_result *result) {
    const struct overload *overload = &result->overload;
    if (overload->status == OVERLOAD_UNSTABLE)
        paragraph(out,
                  "%s is unstable: mean traffic alone offers it %s against a capacity of %s. Its "
                  "backlog grows without end, and no buffer is large enough.",
                  subject, rate_text(out, network->queues[queue].load),
                  rate_text(out, network->queues[queue].capacity));
    else if (overload->status == OVERLOAD_LIGHT && !release_found(&result->release))
        paragraph(out, "%s is light: no set of long sessions overloads it while they all stay on.",
                  subject);
    else if (!isfinite(result->tail_exponent))
        paragraph(out, "%s has no known power-law tail: no overload of it was found.", subject);
    else
        paragraph(out, "%s has tail exponent %s. %s %s", subject, exponent_text(out, result),
                  cause(out, network, queue, result),
                  meaning(out, result->tail_exponent, range_is_exact(proved_range(result))));
    if (overload->status != OVERLOAD_UNSTABLE &&
        overloads(network->queues[queue].load, network->queues[queue].capacity))
        paragraph(out, "More traffic is routed over it than it can carry, but a full link upstream "
                       "holds that traffic back. Upgrading that link would overload this one.");
    write_doubts(out, result);
}
