#include "sources/slow_start.h"

#include "sources/law_tails.h"

/* Ten segments of 1460 bytes, as in Chu and others, "Increasing TCP's initial window". */
static const double FIRST_WINDOW = 10 * 1460 * 8;

/* A round that sends the window w takes a round trip in place of w / rate. Every transfer that is
 * larger than all windows so far loses that difference, and the next window is twice as large. */
double sending_rate(const struct traffic_class *traffic) {
    double rtt = traffic->service.rtt;
    if (!(rtt > 0))
        return traffic->rate;
    struct law size = law_random(traffic->rate * traffic->duration, traffic->beta);
    double window = FIRST_WINDOW, sent = 0, lost = 0;
    while (window < traffic->rate * rtt) {
        sent += window;
        lost += law_tail(&size, sent) * (rtt - window / traffic->rate);
        window *= 2;
    }
    return traffic->rate / (1 + lost / traffic->duration);
}
