#define _DEFAULT_SOURCE /* for timegm */

#include "topology/time/zone.h"

#include "support/memory.h"
#include "support/words.h"
#include "topology/time/stamps.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_ZONE_BYTES = 1 << 16, HEADER_BYTES = 44, TYPE_BYTES = 6, LAST_YEAR = 2110 };

void zone_free(struct zone *zone) { free(zone->changes); }

bool zone_add(buftail_context *ctx, struct zone *zone, struct zone_change change) {
    if (!RESERVE(ctx, zone->changes, zone->room, zone->count + 1))
        return false;
    zone->changes[zone->count++] = change;
    return true;
}

static int by_time(const void *left, const void *right) {
    const struct zone_change *a = left, *b = right;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : a->offset - b->offset;
}

void zone_sort(struct zone *zone) {
    if (zone->count)
        qsort(zone->changes, zone->count, sizeof *zone->changes, by_time);
}

int zone_offset(const struct zone *zone, double time) {
    size_t low = 0, high = zone->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (zone->changes[middle].time <= time)
            low = middle;
        else
            high = middle;
    }
    return zone->count ? zone->changes[low].offset : 0;
}

/* A time that spring skips is read with the offset before. */
struct instants zone_instants(const struct zone *zone, double local_time) {
    int before = zone_offset(zone, local_time - DAY), after = zone_offset(zone, local_time + DAY);
    double early = local_time - before, late = local_time - after;
    if (before == after || zone_offset(zone, late) != after)
        return (struct instants){early, early};
    return (struct instants){zone_offset(zone, early) == before ? early : late, late};
}

static int64_t big_endian(const unsigned char *bytes, int count) {
    uint64_t value = bytes[0] & 0x80 ? UINT64_MAX : 0;
    for (int i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return (int64_t)value;
}

enum { UT_FLAGS, STANDARD_FLAGS, LEAPS, TIMES, TYPES, LETTERS };

static size_t count_of(const unsigned char *header, size_t what) {
    return (uint16_t)big_endian(header + 20 + 4 * what, 4);
}

static size_t block_bytes(const unsigned char *header, size_t time_bytes) {
    return HEADER_BYTES + count_of(header, TIMES) * (time_bytes + 1) +
           count_of(header, TYPES) * TYPE_BYTES + count_of(header, LETTERS) +
           count_of(header, LEAPS) * (time_bytes + 4) + count_of(header, STANDARD_FLAGS) +
           count_of(header, UT_FLAGS);
}

/* The rest reads the rule for later years, such as "CET-1CEST,M3.5.0,M10.5.0/3". */

static int take_small(const char **text) {
    int number = 0;
    for (; is_digit(**text) && number < 1000; ++*text)
        number = 10 * number + (**text - '0');
    return number;
}

static int take_hours(const char **text) {
    int sign = **text == '-' ? -1 : 1;
    *text += **text == '-' || **text == '+';
    int seconds = 3600 * take_small(text);
    for (int unit = 60; unit > 0 && **text == ':'; unit /= 60) {
        ++*text;
        seconds += unit * take_small(text);
    }
    return sign * seconds;
}

static void skip_abbreviation(const char **text) {
    if (**text == '<' && strchr(*text, '>'))
        *text = strchr(*text, '>') + 1;
    while (is_letter(**text))
        ++*text;
}

/* ",M3.5.0/2" is the last Sunday of March at 02:00. NAN for any other kind of date. */
static double take_switch(const char **text, int year) {
    if (strncmp(*text, ",M", 2) != 0)
        return NAN;
    ++*text;
    int parts[3] = {0}, clock = 2 * 3600;
    for (int i = 0; i < 3 && **text; i++) {
        ++*text;
        parts[i] = take_small(text);
    }
    if (**text == '/') {
        ++*text;
        clock = take_hours(text);
    }
    bool is_last = parts[1] == 5;
    struct tm earliest = {.tm_year = year - 1900,
                          .tm_mon = parts[0] - 1 + is_last,
                          .tm_mday = is_last ? -6 : 7 * parts[1] - 6};
    double midnight = (double)timegm(&earliest);
    return midnight + (parts[2] - earliest.tm_wday + 7) % 7 * (double)DAY + clock;
}

static bool add_rule(buftail_context *ctx, const char *rule, struct zone *zone) {
    skip_abbreviation(&rule);
    int winter = -take_hours(&rule);
    skip_abbreviation(&rule);
    int summer = *rule == ',' ? winter + 3600 : -take_hours(&rule);
    double last = zone->changes[zone->count - 1].time;
    for (int year = 1970; year <= LAST_YEAR; year++) {
        const char *text = rule;
        struct zone_change start = {take_switch(&text, year) - winter, summer};
        struct zone_change end = {take_switch(&text, year) - summer, winter};
        if ((start.time > last && !zone_add(ctx, zone, start)) ||
            (end.time > last && !zone_add(ctx, zone, end)))
            return false;
    }
    zone_sort(zone);
    return true;
}

/* False if the bytes, which end in a zero, are no zone file. */
static bool parse_zone(buftail_context *ctx, const unsigned char *bytes, size_t length,
                       struct zone *zone) {
    if (length < HEADER_BYTES || memcmp(bytes, "TZif", 4) != 0 ||
        block_bytes(bytes, 4) + HEADER_BYTES > length)
        return false;
    const unsigned char *header = bytes + block_bytes(bytes, 4);
    size_t end = block_bytes(bytes, 4) + block_bytes(header, 8), count = count_of(header, TIMES);
    if (end >= length || count_of(header, TYPES) == 0)
        return false;
    const unsigned char *times = header + HEADER_BYTES, *kinds = times + 8 * count;
    for (size_t i = 0; i <= count; i++) {
        size_t kind = i ? kinds[i - 1] : 0;
        if (kind >= count_of(header, TYPES))
            return false;
        struct zone_change change = {i ? (double)big_endian(times + 8 * (i - 1), 8) : -INFINITY,
                                     (int)(big_endian(kinds + count + TYPE_BYTES * kind, 4) % DAY)};
        if (!zone_add(ctx, zone, change))
            return false;
    }
    return add_rule(ctx, (const char *)bytes + end + 1, zone);
}

static bool read_zone_file(buftail_context *ctx, const char *name, struct zone *zone) {
    const char *folder = getenv("TZDIR");
    char path[MESSAGE_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder && *folder ? folder : "/usr/share/zoneinfo", name);
    unsigned char *bytes = allocate(ctx, MOST_ZONE_BYTES + 1, 1);
    FILE *file = bytes && !strchr(name, '.') ? fopen(path, "rbe") : NULL;
    bool read = file && parse_zone(ctx, bytes, fread(bytes, 1, MOST_ZONE_BYTES, file), zone);
    if (file)
        fclose(file);
    free(bytes);
    return read;
}

bool zone_load(buftail_context *ctx, const char *name, struct zone *zone) {
    int offset;
    if (parse_utc_offset(name, &offset))
        return zone_add(ctx, zone, (struct zone_change){0, offset});
    return read_zone_file(ctx, name, zone) ||
           fail(ctx, BUFTAIL_BAD_USAGE,
                "--time-zone '%.200s' is not among this system's zones (the package tzdata); give "
                "a name such as Europe/Berlin or America/New_York, or an offset such as +02:00",
                name);
}
