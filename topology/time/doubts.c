#include "topology/time/doubts.h"

#include "topology/time/period.h"

#include <math.h>

/* A warning is the track's name, `before`, the figure if there is an `after`, and that. */
static const struct {
    const char *before, *after;
    enum quantity quantity;
} wording[READING_DOUBT_KINDS] = {
    [DOUBT_WAY] = {.before = "names no direction, and is read as what the interface sends; for "
                             "what it receives, put the word 'in' into the file's name"},
    [DOUBT_UNIT] = {.before = "names no unit, and is read in bit/s; if it is a rate of octets, "
                              "give --counter-unit B/s, and otherwise --counter-unit bit/s"},
    [DOUBT_STORED_BYTES] = {.before = "names no unit, and is read in bytes a second, as rrdtool "
                                      "holds most traffic; --counter-unit says which it is"},
    [DOUBT_BYTES] = {.before = "is in bytes but is no running count, and is read as bytes a "
                               "second; --counter-unit says otherwise, as in bit/s or B/5min"},
    [DOUBT_COUNT] = {.before = "keeps rising past the link's capacity, and is read as a running "
                               "count of bytes; --counter-unit bytes confirms that"},
    [DOUBT_ONLY_RISES] = {.before = "keeps rising, but is read in bit/s; if it is a running count, "
                                    "give --counter-unit bytes"},
    [DOUBT_REPEATED_TIME] = {.before = "has different readings for one time, and their mean is "
                                       "taken; if summer time ended then, give --time-zone"},
    [DOUBT_NEGATIVE] = {.before = "has a negative rate, as after a counter's restart; it is left "
                                  "as a gap"},
    [DOUBT_RESTART] = {.before = "falls by more than a wrap explains, as when a device restarts; "
                                 "that reading is left as a gap"},
    [DOUBT_LOST_WRAPS] = {"is a 32-bit counter, which cannot show more than ",
                          " at this step and comes near that; its rates may be too low, so export "
                          "ifHCInOctets and ifHCOutOctets",
                          QUANTITY_RATE},
    [DOUBT_COARSE] = {"is read only every ",
                      ", which leaves gaps between its readings; --slot makes the slots that long",
                      QUANTITY_TIME},
    [DOUBT_SPIKE] = {"jumps to ",
                     " times the link's capacity, as after a counter's restart or wrap; such "
                     "readings are left as gaps",
                     QUANTITY_NUMBER},
    [DOUBT_JUST_ABOVE] = {"reaches ",
                          " times the link's capacity, as when a poll of a full link comes late or "
                          "the capacity is out of date; such readings are kept",
                          QUANTITY_NUMBER},
    [DOUBT_BITS_AS_BYTES] = {"reaches ",
                             " times the link's capacity when read as bytes; if it is in bits, "
                             "give --counter-unit bit/s, and otherwise correct the capacity",
                             QUANTITY_NUMBER},
    [DOUBT_AMOUNTS] = {"reaches ",
                       " times the link's capacity, so its unit is in doubt; give --counter-unit, "
                       "such as B/5min for the bytes of each slot, or correct the capacity",
                       QUANTITY_NUMBER},
    [DOUBT_CAPACITY] = {"is often above the link's capacity, by up to ",
                        " times; the link may be a bundle, have been upgraded or be another one, "
                        "or bits were multiplied by 8; correct the capacity or give --counter-unit",
                        QUANTITY_NUMBER},
    [DOUBT_TINY] = {"is the busiest for its capacity and never passes ",
                    "; if plain numbers are not in bit/s, give --counter-unit, such as Mbit/s",
                    QUANTITY_RATE},
    [DOUBT_DISAGREE] =
        {"gives ",
         " times what another series gives for the same traffic, and only fills "
         "that one's gaps; check which link each is on. The sending end counts first",
         QUANTITY_NUMBER},
    [DOUBT_EIGHTFOLD] = {"gives ",
                         " times what another series gives for the same traffic, so one is in "
                         "bytes and one in bits; name the units in the headings",
                         QUANTITY_NUMBER},
};

void note_doubt(struct reading_doubts *doubts, enum reading_doubt kind, const struct track *track,
                double time, double figure) {
    if (!doubts->kinds[kind].first) {
        doubts->kinds[kind].first = track;
        doubts->kinds[kind].time = time;
        doubts->kinds[kind].figure = figure;
    }
    doubts->kinds[kind].tracks += doubts->kinds[kind].last != track;
    doubts->kinds[kind].last = track;
}

void warn_of_doubts(buftail_context *ctx, const struct reading_doubts *doubts,
                    const struct zone *zone) {
    for (int kind = 0; kind < READING_DOUBT_KINDS; kind++) {
        const struct track *track = doubts->kinds[kind].first;
        double time = doubts->kinds[kind].time;
        if (!track)
            continue;
        char when[64] = "", others[64] = "", figure[64] = "";
        if (!isnan(time)) {
            int32_t offset = zone_offset(zone, time);
            struct period instant = {.start = time, .slot_count = 1, .utc_offsets = &offset};
            snprintf(when, sizeof when, "on %s, ", format_slot(&instant, 0).text);
        }
        if (doubts->kinds[kind].tracks > 1)
            snprintf(others, sizeof others, " (like %d more)", doubts->kinds[kind].tracks - 1);
        if (wording[kind].after)
            snprintf(figure, sizeof figure, "%s%s",
                     format_quantity(doubts->kinds[kind].figure, wording[kind].quantity).text,
                     wording[kind].quantity == QUANTITY_RATE ? "bit/s" : "");
        warn_at(ctx, track->origin, "%s'%s'%s %s%s%s", when, track->name, others,
                wording[kind].before, figure, wording[kind].after ? wording[kind].after : "");
    }
}
