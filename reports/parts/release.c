#include "reports/parts/release.h"

#include "reports/parts/sessions.h"
#include "reports/write/text.h"

#include <inttypes.h>

enum role { PRIMES = 1, RIDES_ALONG = 2, JOINS_THE_DRAIN = 4 };

static enum role role_of(struct timed_sessions timed) {
    if (timed.end <= PRIMING_END)
        return PRIMES;
    return timed.start < PRIMING_END ? RIDES_ALONG : JOINS_THE_DRAIN;
}

/* The sessions that have one of these roles; "" for none. */
static const char *roles_text(struct report *out, const struct network *network,
                              const struct release *release, unsigned roles) {
    const char *text = "";
    for (int i = 0; i < release->schedule.count; i++) {
        struct timed_sessions timed = release->schedule.items[i];
        struct long_sessions sessions = {timed.flow, timed.count};
        if (role_of(timed) & roles)
            text = joined(out, text, " + ", sessions_text(out, network, &sessions, 1));
    }
    return text;
}

/* The primed queue, and a word on any priming sessions that work elsewhere. */
static const char *primed_text(struct report *out, const struct network *network,
                               const struct release *release) {
    const char *name = network->queues[release->via].name;
    for (int i = 0; i < release->schedule.count; i++) {
        struct timed_sessions timed = release->schedule.items[i];
        if (role_of(timed) == PRIMES && flow_stage_at(network, timed.flow, release->via) == NONE)
            return phrase(out, "%s (and other queues)", name);
    }
    return name;
}

const char *release_cause_text(struct report *out, const struct network *network,
                               const struct release *release) {
    const char *joining = roles_text(out, network, release, JOINS_THE_DRAIN);
    if (!*roles_text(out, network, release, PRIMES))
        return phrase(out, "%s fills %s, whose mix then shifts%s%s",
                      roles_text(out, network, release, RIDES_ALONG),
                      network->queues[release->via].name, *joining ? " with " : "", joining);
    const char *others = roles_text(out, network, release, RIDES_ALONG | JOINS_THE_DRAIN);
    return phrase(out, "%s fills %s, which then drains%s%s",
                  roles_text(out, network, release, PRIMES), primed_text(out, network, release),
                  *others ? " with " : "", others);
}

void put_release(struct json parent, const char *key, const struct network *network,
                 const struct release *release) {
    if (!release_found(release)) {
        put_null(parent, key);
        return;
    }
    struct json object = put_object(parent, key);
    put_number(object, "kappa", release->kappa);
    put_text(object, "via", network->queues[release->via].name);
    put_number(object, "peak_input", release->peak_input);
    struct json list = put_list(object, "schedule");
    for (int i = 0; i < release->schedule.count; i++) {
        struct timed_sessions timed = release->schedule.items[i];
        struct json item = put_object(list, NULL);
        put_flow(item, network, timed.flow);
        put_count(item, "count", timed.count);
        put_number(item, "start", timed.start);
        put_number(item, "end", timed.end);
    }
}

void put_replay(struct json parent, const char *key, const struct replay *replay) {
    if (replay->moment_count == 0) {
        put_null(parent, key);
        return;
    }
    struct json list = put_list(parent, key);
    for (int i = 0; i < replay->moment_count; i++) {
        struct moment moment = replay->moments[i];
        struct json item = put_object(list, NULL);
        put_number(item, "time", moment.time);
        put_number(item, "backlog", moment.queue.backlog);
        put_number(item, "input", moment.queue.input);
        put_number(item, "via_backlog", moment.via.backlog);
        put_number(item, "via_input", moment.via.input);
    }
}

/* For a release in which no session ends before the overload. */
static void write_shifting_steps(struct report *out, const struct network *network,
                                 const struct release *release) {
    const char *joining = roles_text(out, network, release, JOINS_THE_DRAIN);
    bullet(out, "Long sessions (%s) cause a backlog at %s, and stay on.",
           roles_text(out, network, release, RIDES_ALONG), network->queues[release->via].name);
    if (*joining)
        bullet(out, "More long sessions (%s) start later.", joining);
    bullet(out,
           "Backlogs delay and throttle some traffic, so the mix in %s shifts. It sends that mix "
           "at its full capacity of %s.",
           network->queues[release->via].name,
           rate_text(out, network->queues[release->via].capacity));
}

static void write_draining_steps(struct report *out, const struct network *network,
                                 const struct release *release) {
    const struct queue *via = &network->queues[release->via];
    const char *riding = roles_text(out, network, release, RIDES_ALONG);
    const char *joining = roles_text(out, network, release, JOINS_THE_DRAIN);
    bullet(out, "Long sessions (%s) build a backlog at %s.",
           roles_text(out, network, release, PRIMES | RIDES_ALONG),
           primed_text(out, network, release));
    if (*riding)
        bullet(out, "Some (%s) stay on, and the others end.", riding);
    bullet(out,
           "%s%s drains at its full capacity of %s, so the traffic that waited behind the backlog "
           "leaves faster than it came.",
           *riding ? "" : "When they end, ", via->name, rate_text(out, via->capacity));
    if (*joining)
        bullet(out, "More long sessions (%s) are on during the drain.", joining);
}

static void write_steps(struct report *out, const struct network *network, int queue,
                        const struct release *release) {
    const struct queue *victim = &network->queues[queue];
    if (*roles_text(out, network, release, PRIMES))
        write_draining_steps(out, network, release);
    else
        write_shifting_steps(out, network, release);
    bullet(out, "Downstream, the input of %s rises to %s, above its capacity of %s.", victim->name,
           rate_text(out, release->peak_input), rate_text(out, victim->capacity));
}

static void write_schedule(struct report *out, const struct network *network,
                           const struct schedule *schedule) {
    static const struct column columns[] = {{"Class", COLUMN_NAME},   {"Sessions", COLUMN_NUMBER},
                                            {"Start", COLUMN_NUMBER}, {"End", COLUMN_NUMBER},
                                            {"Route", COLUMN_TEXT},   {0}};
    struct listing listing = listing_begin(
        out, "The schedule, scaled so that the backlog builds for one second:", columns);
    for (int i = 0, rows = listing_rows(&listing, schedule->count, USUAL_ROWS); i < rows; i++) {
        struct timed_sessions timed = schedule->items[i];
        cell(&listing, flow_name(out, network, timed.flow));
        cell(&listing, phrase(out, "%" PRId64, timed.count));
        cell(&listing, number_text(out, timed.start));
        cell(&listing, number_text(out, timed.end));
        cell(&listing, route_text(out, network, timed.flow));
    }
    listing_end(&listing);
}

static void write_backlogs(struct report *out, const char *via, const char *victim,
                           const struct replay *replay) {
    const struct column columns[] = {
        {"Time", COLUMN_NUMBER},    {phrase(out, "Input of %s", via), COLUMN_NUMBER},
        {"Backlog", COLUMN_NUMBER}, {phrase(out, "Input of %s", victim), COLUMN_NUMBER},
        {"Backlog", COLUMN_NUMBER}, {0}};
    struct listing listing = listing_begin(
        out,
        "Its replay; each input holds until the next row, and backlogs change evenly:", columns);
    for (int i = 0, rows = listing_rows(&listing, replay->moment_count, USUAL_ROWS); i < rows;
         i++) {
        struct moment moment = replay->moments[i];
        cell(&listing, number_text(out, moment.time));
        cell(&listing, rate_text(out, moment.via.input));
        cell(&listing, rate_text(out, moment.via.backlog));
        cell(&listing, rate_text(out, moment.queue.input));
        cell(&listing, rate_text(out, moment.queue.backlog));
    }
    listing_end(&listing);
    if (!replay->complete)
        paragraph(out, "The replay stops there, at its work limit.");
}

void write_release_story(struct report *out, const struct network *network, int queue,
                         const struct queue_result *result, const struct replay *replay) {
    const struct release *release = &result->release;
    if (!release_found(release))
        return;
    const char *via = network->queues[release->via].name, *victim = network->queues[queue].name;
    paragraph(out, "A backlog released by %s lowers the tail exponent of %s from %s to %s:", via,
              victim, number_text(out, result->overload.kappa), number_text(out, release->kappa));
    write_steps(out, network, queue, release);
    write_schedule(out, network, &release->schedule);
    write_backlogs(out, via, victim, replay);
}
