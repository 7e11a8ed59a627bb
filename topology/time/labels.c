#include "topology/time/labels.h"

#include "support/table/columns.h"

#include <string.h>
#include <strings.h>

enum label_role label_role_of(const char *name) {
    static const char *const spellings[] = {
        [LABEL_TEXT] = "field|metric|series|direction|dir|name|tags|item|key|measurement|legend",
        [LABEL_LINK] = "link|queue|pair|edge|linkname|linkid|circuit",
        [LABEL_SOURCE] = "source|src|from|origin|srcnode|sourcenode|fromnode",
        [LABEL_TARGET] = "target|dst|dest|destination|to|dstnode|targetnode|tonode",
        [LABEL_DEVICE] = "device|instance|host|hostname|agenthost|sysname|router|node|switch|"
                         "devicename",
        [LABEL_INTERFACE] = "interface|ifname|ifdescr|port|ifindex|itemid|interfacename|iface|if|"
                            "portname|ifalias",
    };
    enum label_role role = LABEL_TEXT;
    while (role < LABEL_OTHER && (strchr(name, '>') || !heading_is(name, spellings[role])))
        role++;
    return role;
}

void labels_add(struct labels *labels, enum label_role role, const char *text) {
    if (text && *text && labels->count < MOST_LABELS)
        labels->items[labels->count++] = (struct label){role, text};
}

const char *labels_find(const struct labels *labels, enum label_role role) {
    for (int i = 0; i < labels->count; i++)
        if (labels->items[i].role == role)
            return labels->items[i].text;
    return NULL;
}

static char *trim_in_place(char *text) {
    struct span trimmed = span_trim(span_of(text));
    text += trimmed.text - text;
    text[trimmed.length] = '\0';
    return text;
}

/* Ends the value that starts here, and returns where the next tag starts. */
static char *end_value(char **value) {
    bool is_quoted = **value == '"';
    *value += is_quoted;
    char *from = *value, *to = *value;
    for (; *from && !strchr(is_quoted ? "\"" : ",}", *from); from++) {
        from += *from == '\\' && from[1];
        *to++ = *from;
    }
    from += *from != '\0';
    *to = '\0';
    return from + strspn(from, ",} ");
}

/* Grafana writes InfluxDB's tags as "{host: r1, ifName: et-0}". */
static void split_tags(char *text, struct labels *labels) {
    char *brace = strchr(text, '{');
    const char *sign = brace && !strchr(brace, '=') ? ":" : "=";
    if (brace) {
        *brace = '\0';
        labels_add(labels, LABEL_TEXT, trim_in_place(text));
        text = brace + 1;
    }
    for (char *value = strpbrk(text, sign); value; value = strpbrk(text, sign)) {
        *value++ = '\0';
        value += strspn(value, " ");
        char *next = end_value(&value);
        enum label_role role = label_role_of(text);
        if (role != LABEL_OTHER)
            labels_add(labels, role, trim_in_place(value));
        text = next;
    }
    labels_add(labels, LABEL_TEXT, trim_in_place(text + strspn(text, "}")));
}

bool labels_expand(buftail_context *ctx, struct arena *arena, const struct labels *given,
                   struct labels *expanded) {
    expanded->count = 0;
    for (int i = 0; i < given->count; i++) {
        struct label label = given->items[i];
        if (label.role != LABEL_TEXT || !strpbrk(label.text, "{=")) {
            labels_add(expanded, label.role, label.text);
            continue;
        }
        char *copy = arena_text(ctx, arena, label.text, strlen(label.text));
        if (!copy)
            return false;
        split_tags(copy, expanded);
    }
    return true;
}

static bool is_lower(char c) { return is_letter(c) && !is_upper(c); }

/* The word after this one: "ifHCInOctets" has if, HC, In and Octets. It is empty at the end. */
static struct span next_word(struct span word) {
    const char *start = word.text + word.length;
    while (*start && !is_letter(*start))
        start++;
    const char *end = start + (*start != '\0');
    while (is_digit(*end) || is_lower(*end) ||
           (is_upper(*end) && !is_lower(end[-1]) && !is_lower(end[1])))
        end++;
    return (struct span){start, (size_t)(end - start)};
}

static struct span first_word(const char *text) { return next_word((struct span){text, 0}); }

static bool has_word(const char *text, const char *words) {
    for (struct span word = first_word(text); word.length; word = next_word(word))
        if (span_is(word, words))
            return true;
    return false;
}

/* LibreNMS joins its words, as in INUCASTPKTS. */
static bool has_ending(const char *text, const char *endings) {
    for (struct span word = first_word(text); word.length; word = next_word(word))
        for (size_t skip = 0; skip < word.length && skip < 16; skip++)
            if (span_is((struct span){word.text + skip, word.length - skip}, endings))
                return true;
    return false;
}

/* The "in" of "rate in Mbit/s" is no direction. */
static bool introduces_unit(const char *text, struct span word) {
    struct unit unit;
    return span_is(word, "in") && word.text > text && word.text[word.length] == ' ' &&
           !parse_unit(span_trim(span_of(word.text + word.length)), QUANTITY_RATE, &unit);
}

enum way way_in_text(const char *text) {
    enum way way = WAY_UNSTATED;
    for (struct span word = first_word(text); word.length; word = next_word(word)) {
        if (span_is(word, "in|inbound|incoming|input|rx|received|receive|recv|ingress|inoctets|"
                          "ifinoctets|ifhcinoctets|inbits|inbytes|ds0|eingehend|entrant|entrada") &&
            !introduces_unit(text, word))
            way = WAY_IN;
        if (span_is(word, "out|outbound|outgoing|output|tx|sent|transmit|transmitted|egress|"
                          "outoctets|ifoutoctets|ifhcoutoctets|outbits|outbytes|ds1|ausgehend|"
                          "sortant|salida"))
            way = WAY_OUT;
    }
    return way;
}

bool names_other_metric(const char *text) {
    return has_ending(text, "pkts|packets|errors|discards|protos") ||
           has_word(text, "errs|drop|drops|dropped|pps|status|percentile|peak|max|maximum|mtu|"
                          "uptime|multicast|broadcast") ||
           (has_word(text, "speed") && has_word(text, "if"));
}

struct reading_unit unit_in_text(const char *text) {
    struct unit unit;
    if (strchr(text, '%'))
        return (struct reading_unit){READING_PERCENT, BASE_UNIT};
    bool is_rate = has_word(text, "rate|irate|derivative|s|sec|second|ps");
    bool in_bytes = has_ending(text, "octets|bytes") && !strstr(text, "*8") && !strstr(text, "* 8");
    if (heading_unit(text, QUANTITY_RATE, &unit) && (is_rate || !has_word(text, "bits")))
        return (struct reading_unit){READING_RATE, unit};
    if (in_bytes)
        return (struct reading_unit){is_rate ? READING_RATE : READING_AMOUNT, BYTES_UNIT};
    if (has_ending(text, "bits|octets|bytes|bps"))
        return (struct reading_unit){READING_RATE, BASE_UNIT};
    return (struct reading_unit){READING_UNSTATED, BASE_UNIT};
}
