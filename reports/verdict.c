#include "reports/verdict.h"

#include "reports/page.h"
#include "reports/queue.h"

/* From here on a power of 2 says more than its digits. */
enum { STEEP_EXPONENT = 20 };

static const char *meaning(struct report *out, double exponent) {
    const char *power = number_text(out, exponent);
    const char *factor =
        exponent < STEEP_EXPONENT ? number_text(out, exp2(exponent)) : phrase(out, "2^%s", power);
    const char *remark = ".";
    if (reaches(1, exponent))
        remark = " only, and the mean backlog is infinite. More buffer will not cure this.";
    else if (exponent >= STEEP_EXPONENT)
        remark = ". A tail this steep is unlikely to matter: short bursts will size the buffer.";
    return phrase(out,
                  "The chance of a backlog above z falls as z^-%s, so doubling a large buffer "
                  "divides the chance of overflow by %s%s",
                  power, factor, remark);
}

static const char *cause(struct report *out, const struct network *network,
                         const struct overload *overload) {
    bool single = overload->session_count == 1 && overload->sessions[0].count == 1;
    return phrase(out, "It overloads when %s: %s.",
                  single ? "one session lasts long" : "these sessions last long together",
                  sessions_text(out, network, overload->sessions, overload->session_count));
}

static void write_doubts(struct report *out, const struct overload *overload) {
    if (overload->status == OVERLOAD_BOUNDED)
        paragraph(out,
                  "The search stopped at its work limit, so a likelier overload may exist. None "
                  "has an exponent below %s. A larger --effort narrows the gap.",
                  number_text(out, overload->kappa_lower));
    if (overload->critical)
        paragraph(out,
                  "This queue is critical: fewer sessions fill it exactly to capacity. The theory "
                  "does not cover such a tie, and the true exponent may be as low as %s.",
                  number_text(out, overload->critical_cost));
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
    else if (overload->status == OVERLOAD_LIGHT)
        paragraph(out, "%s has no power-law tail: no set of long sessions overloads it.", subject);
    else if (overload->session_count == 0)
        paragraph(out, "%s has no known power-law tail: no overload of it was found.", subject);
    else
        paragraph(out, "%s has tail exponent %s. %s %s", subject,
                  number_text(out, result->tail_exponent), cause(out, network, overload),
                  meaning(out, result->tail_exponent));
    write_doubts(out, overload);
}
