/* The finaliser of SplitMix64 (Steele, Lea and Flood): every input bit affects every output bit. */
#ifndef SUPPORT_SPLIT_MIX_H
#define SUPPORT_SPLIT_MIX_H

#include <stdint.h>

#define SPLIT_MIX_STEP 0x9E3779B97F4A7C15U

static inline uint64_t split_mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

/* A key that depends on every letter of the name. */
static inline uint64_t mix_in_name(uint64_t key, const char *name) {
    for (; *name; name++)
        key = split_mix(key) + (unsigned char)*name;
    return key;
}

#endif
