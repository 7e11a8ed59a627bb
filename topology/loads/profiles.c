#include "topology/loads/profiles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { KEY_WORDS = 7 };

struct class_key {
    uint64_t words[KEY_WORDS];
};

/* Numbers that were not given are all alike. */
static uint64_t bits_of(double number) {
    uint64_t bits = UINT64_MAX;
    number += 0.0; /* -0 becomes 0 */
    if (!isnan(number))
        memcpy(&bits, &number, sizeof bits);
    return bits;
}

static struct class_key tail_key(const struct traffic_class *traffic) {
    double source_mean = traffic->sources > 0 ? traffic->load / (double)traffic->sources : 0;
    return (struct class_key){{traffic->model, bits_of(traffic->rate), bits_of(traffic->beta),
                               bits_of(source_mean), traffic->load > 0}};
}

static struct class_key law_key(const struct traffic_class *traffic) {
    bool bursts = traffic->model == TRAFFIC_BURSTS, regulated = traffic->model == TRAFFIC_REGULATED;
    /* Single precision, so that the rounding of load / sources does not part a profile. */
    float activity = traffic->sources > 0
                         ? (float)(traffic->load / (double)traffic->sources / traffic->rate)
                         : 0;
    const struct service *service = &traffic->service;
    return (struct class_key){{traffic->model, bursts ? 0 : bits_of(traffic->rate),
                               regulated ? 0 : bits_of(traffic->beta), bits_of(activity),
                               bits_of(bursts || regulated ? traffic->burst : traffic->duration),
                               2 * (uint64_t)service->priority + service->is_elastic,
                               bits_of(service->rtt)}};
}

static struct class_key key_of(const struct traffic_class *traffic, enum profile_detail detail) {
    if (detail == PROFILES_MERGED)
        return (struct class_key){{0}};
    return detail == PROFILES_BY_TAIL ? tail_key(traffic) : law_key(traffic);
}

static size_t hash_of(const struct class_key *key) {
    uint64_t hash = 0;
    for (int i = 0; i < KEY_WORDS; i++)
        hash = (hash ^ hash >> 29U ^ key->words[i] ^ key->words[i] >> 32U) * 0x9E3779B97F4A7C15U;
    return (size_t)(hash >> 32U);
}

bool class_profiles_build(buftail_context *ctx, struct arena *arena, const buftail_model *model,
                          enum profile_detail detail, struct class_profiles *profiles) {
    size_t slot_count = 2;
    while (slot_count < 2 * (size_t)model->class_count)
        slot_count *= 2;
    int *slots = allocate(ctx, slot_count, sizeof *slots); /* a profile plus one */
    *profiles = (struct class_profiles){0};
    bool built = slots && ARENA_ARRAY(ctx, arena, profiles->of_class, model->class_count) &&
                 ARENA_ARRAY(ctx, arena, profiles->samples, model->class_count);
    for (int c = 0; built && c < model->class_count; c++) {
        struct class_key key = key_of(&model->classes[c], detail);
        size_t slot = hash_of(&key) & (slot_count - 1);
        for (; slots[slot]; slot = (slot + 1) & (slot_count - 1)) {
            struct class_key known = key_of(profiles->samples[slots[slot] - 1], detail);
            if (memcmp(&known, &key, sizeof key) == 0)
                break;
        }
        if (!slots[slot]) {
            profiles->samples[profiles->count] = &model->classes[c];
            slots[slot] = ++profiles->count;
        }
        profiles->of_class[c] = slots[slot] - 1;
    }
    free(slots);
    return built;
}

/* A counting sort. */
int *classes_by_profile(buftail_context *ctx, const struct class_profiles *profiles,
                        int class_count) {
    int *next = allocate(ctx, (size_t)profiles->count + 1, sizeof *next);
    int *sorted = next ? allocate(ctx, (size_t)class_count, sizeof *sorted) : NULL;
    for (int c = 0; sorted && c < class_count; c++)
        next[profiles->of_class[c] + 1]++;
    for (int p = 0; sorted && p < profiles->count; p++)
        next[p + 1] += next[p];
    for (int c = 0; sorted && c < class_count; c++)
        sorted[next[profiles->of_class[c]]++] = c;
    free(next);
    return sorted;
}
