/* The engine for traffic over time, whose figures are means over the period (docs/period.md). It
 * works through the engine that covers the traffic of a single slot. */
#ifndef BUFTAIL_EVALUATE_PERIOD_PERIOD_ENGINE_H
#define BUFTAIL_EVALUATE_PERIOD_PERIOD_ENGINE_H

#include "evaluate/overflow/engine.h"

extern const struct overflow_engine period_engine;

#endif
