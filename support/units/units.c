#include "support/units/units.h"

#include "support/unicode.h"
#include "support/units/decimal.h"

#include <math.h>
#include <string.h>

static const char *const unknown_unit[] = {
    [QUANTITY_NUMBER] = "expected a plain number, such as 0.5 or 1e-6",
    [QUANTITY_RATE] = "expected a rate, such as 10G, 2.5 Gbit/s, 12 MB/s or OC-192",
    [QUANTITY_SIZE] = "expected a size, such as 12 MB, 64 KiB or 100 Mbit",
    [QUANTITY_TIME] = "expected a time, such as 30, 250 ms, 5 min or 2 h",
    [QUANTITY_FREQUENCY] = "expected a number per time, such as 20, 20/s or 300 per hour",
};

static const char bits_or_bytes[] = "the unit could mean bits or bytes; spell it out, as in Mbit "
                                    "or Mbyte, and end a rate with /s";

static struct span after(struct span span, size_t count) {
    return (struct span){span.text + count, span.length - count};
}

static struct span before(struct span span, size_t count) {
    return (struct span){span.text, count};
}

/* Takes a leading "M", "Mi" or "mega" off the text. Nobody means millibits by "mb/s". */
static struct unit take_prefix(struct span *text) {
    static const char *const names[] = {"kilo", "mega", "giga", "tera", "peta"};
    for (int i = 0; text->length && i < (int)(sizeof names / sizeof *names); i++) {
        if (lower_case(text->text[0]) != names[i][0])
            continue;
        bool spelled = text->length >= 4 && span_is(before(*text, 4), names[i]);
        *text = after(*text, spelled ? 4 : 1);
        if (text->length && span_is(before(*text, 1), "i") && !span_is(*text, "ig|ige")) {
            *text = after(*text, 1);
            return (struct unit){.factor = ldexp(1, 10 * (i + 1))};
        }
        return (struct unit){.factor = 1, .power = 3 * (i + 1)};
    }
    return BASE_UNIT;
}

/* Takes a trailing "/s" or "ps" off the text, and returns it. */
static struct span take_per_second(struct span *text) {
    for (size_t i = 1; i < text->length; i++) {
        struct span ending = after(*text, i);
        if (span_is(ending, "/s|/ s|ps|p/s|_s|/sec|/second|per second|per sec|_per_s|_per_sec|"
                            "_per_second")) {
            *text = span_trim(before(*text, i));
            return ending;
        }
    }
    return after(*text, text->length);
}

/* A lone b is a bit and a lone B a byte, unless the rest shows that letter case was lost. */
static const char *apply_letter_b(struct span whole, char letter, struct span per_second,
                                  enum quantity kind, struct unit *unit) {
    bool capitals = per_second.length && is_upper(per_second.text[per_second.length - 1]);
    if (letter == 'b')
        return kind == QUANTITY_SIZE && strchr("mgt", whole.text[0]) ? bits_or_bytes : NULL;
    if (capitals && span_is(per_second, "ps"))
        return NULL;
    if (capitals || (kind == QUANTITY_RATE && !per_second.length))
        return bits_or_bytes;
    unit->factor *= 8;
    return NULL;
}

static const char *parse_data_unit(struct span whole, enum quantity kind, struct unit *unit) {
    struct span text = whole;
    struct span per_second = kind == QUANTITY_RATE ? take_per_second(&text) : before(text, 0);
    *unit = take_prefix(&text);
    unit->prefix_only = !text.length;
    if (unit->prefix_only && span_is(per_second, "ps")) /* "pps" counts packets */
        return unknown_unit[kind];
    bool ethernet = kind == QUANTITY_RATE && unit->power == 9 && span_is(text, "e|be|ig|ige");
    if (ethernet || span_is(text, "|bit|bits"))
        return NULL;
    if (span_is(text, "b"))
        return apply_letter_b(whole, text.text[0], per_second, kind, unit);
    if (!span_is(text, "byte|bytes|octet|octets") || (kind == QUANTITY_RATE && !per_second.length))
        return unknown_unit[kind];
    unit->factor *= 8;
    return NULL;
}

static bool parse_time_unit(struct span text, struct unit *unit) {
    static const struct {
        const char *names;
        double factor;
        int power;
    } units[] = {
        {"s|sec|secs|second|seconds", 1, 0},
        {"ms|msec|msecs|millisecond|milliseconds", 1, -3},
        {"us|µs|μs|usec|microsecond|microseconds", 1, -6},
        {"ns|nsec|nanosecond|nanoseconds", 1, -9},
        {"min|mins|minute|minutes", 60, 0},
        {"h|hr|hrs|hour|hours", 3600, 0},
        {"d|day|days", 86400, 0},
        {"w|wk|week|weeks", 7 * 86400, 0},
        {"mo|month|months", SECONDS_A_YEAR / 12, 0},
        {"y|yr|yrs|year|years", SECONDS_A_YEAR, 0},
    };
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (span_is(text, units[i].names)) {
            *unit = (struct unit){.factor = units[i].factor, .power = units[i].power};
            return true;
        }
    }
    return false;
}

static bool parse_frequency_unit(struct span text, struct unit *unit) {
    for (size_t i = 1; i < text.length; i++) {
        if (span_is(before(text, i), "/|1/|per|per_|sessions/|sessions per|flows/") &&
            parse_time_unit(span_trim(after(text, i)), unit)) {
            *unit = (struct unit){.factor = 1 / unit->factor, .power = -unit->power};
            return true;
        }
    }
    return span_is(text, "hz");
}

static bool parse_number_unit(struct span text, struct unit *unit) {
    if (text.length != 1 || !strchr("%kKMG", text.text[0]))
        return false;
    *unit = text.text[0] == '%' ? (struct unit){.factor = 1, .power = -2} : take_prefix(&text);
    return true;
}

const char *parse_unit(struct span text, enum quantity kind, struct unit *unit) {
    *unit = BASE_UNIT;
    if (kind == QUANTITY_RATE || kind == QUANTITY_SIZE)
        return parse_data_unit(text, kind, unit);
    bool known = (kind == QUANTITY_NUMBER && parse_number_unit(text, unit)) ||
                 (kind == QUANTITY_TIME && parse_time_unit(text, unit)) ||
                 (kind == QUANTITY_FREQUENCY && parse_frequency_unit(text, unit));
    return known ? NULL : unknown_unit[kind];
}

static const char *parse_named_value(const char *text, enum quantity kind, double *value) {
    if (span_is(span_trim(span_of(text)), "inf|+inf|infinity|infinite|∞")) {
        *value = INFINITY;
        return NULL;
    }
    const char *end = kind == QUANTITY_RATE ? scan_line_rate(text, value) : NULL;
    return end && !*skip_spaces(end) ? NULL : unknown_unit[kind];
}

const char *parse_quantity_in(const char *text, enum quantity kind, struct unit plain,
                              double *value) {
    struct decimal number;
    char room[LONGEST_NARROWED];
    text = skip_spaces(narrowed(text, room));
    const char *rest = scan_decimal(text, &number);
    if (!rest)
        return parse_named_value(text, kind, value);
    if (rest[0] == ',' && is_digit(rest[1]))
        return "a comma could mark decimals or thousands; write 1234.5 with a point and no commas";
    struct unit unit = plain;
    if (*skip_spaces(rest)) {
        const char *problem = parse_unit(span_trim(span_of(rest)), kind, &unit);
        if (problem)
            return problem;
        if (unit.prefix_only && plain.factor == 8)
            unit.factor *= 8;
    }
    *value = decimal_value(&number, unit.power) * unit.factor;
    return isfinite(*value) ? NULL : "the number is too large; check its exponent";
}

const char *parse_quantity(const char *text, enum quantity kind, double *value) {
    return parse_quantity_in(text, kind, BASE_UNIT, value);
}

const char *parse_buffer(const char *text, struct buffer_size *size) {
    const char *problem = parse_quantity(text, QUANTITY_SIZE, &size->amount);
    size->is_time = problem == unknown_unit[QUANTITY_SIZE];
    if (size->is_time)
        problem = parse_quantity(text, QUANTITY_TIME, &size->amount);
    if (problem == unknown_unit[QUANTITY_TIME])
        return "expected a size such as 32 MB, a time such as 50 ms, or inf";
    if (!problem && size->amount < 0)
        return "a buffer cannot be negative; write inf for an unlimited one";
    return problem;
}

const char *parse_load_unit(const char *text, struct unit *unit) {
    const char *problem = parse_unit(span_trim(span_of(text)), QUANTITY_RATE, unit);
    const char *per = strchr(text, '/') ? strchr(text, '/') : strstr(text, " per ");
    if (!problem || !per)
        return problem;
    const char *time = per + (*per == '/' ? 1 : strlen(" per "));
    struct unit period;
    double seconds = 0;
    if (parse_time_unit(span_trim(span_of(time)), &period))
        seconds = period.factor * pow(10, period.power);
    else if (parse_quantity(time, QUANTITY_TIME, &seconds))
        return problem;
    if (!isnormal(seconds) || seconds < 0 ||
        parse_unit(span_trim((struct span){text, (size_t)(per - text)}), QUANTITY_SIZE, unit))
        return problem;
    unit->factor /= seconds;
    return NULL;
}
