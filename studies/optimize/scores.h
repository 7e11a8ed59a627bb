/* Routings are ranked by their weakest score, then by the next weakest, and so on. */
#ifndef STUDIES_OPTIMIZE_SCORES_H
#define STUDIES_OPTIMIZE_SCORES_H

#include "fixedpoint/sessions.h"

/* Lower by more than a rounding error. Scores may be negative or infinite. */
static inline bool weaker(double score, double other) {
    return score < other && (isinf(other) || other - score > TIE_TOLERANCE * fabs(other));
}

/* Of two rising lists: positive if the first is better, negative if it is worse. */
static inline int compare_scores(const double *scores, const double *others, int count) {
    for (int i = 0; i < count; i++)
        if (weaker(scores[i], others[i]) || weaker(others[i], scores[i]))
            return scores[i] < others[i] ? -1 : 1;
    return 0;
}

#endif
