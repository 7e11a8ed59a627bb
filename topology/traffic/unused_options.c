/* Options for traffic that have had no effect. Defaults that no class needs are not among them,
 * unless a mix has taken their place. */
#include "topology/traffic/traffic.h"

#include <math.h>

void warn_of_unused_options(buftail_context *ctx, const struct traffic_request *request,
                            unsigned used) {
    static const char own[] = "the profiles of --mix have their own";
    bool is_mixed = used & USED_MIX;
    const struct {
        enum traffic_option option;
        bool is_given;
        const char *name, *reason;
    } options[] = {
        {USED_MIX, request->mix_path, "--mix", "no class of sessions lacks a rate or a beta"},
        {USED_RATE, is_mixed && !isnan(request->rate), "--rate", own},
        {USED_BETA, is_mixed && !isnan(request->beta), "--beta", own},
        {USED_DURATION, is_mixed && !isnan(request->duration), "--duration", own},
        {USED_COMBINE, request->combine != COMBINE_NONE, "--combine",
         "the traffic comes from no table or list of demands"},
        {USED_DEMANDS, request->direction != DIRECTION_AS_FILE, "--demands",
         "the traffic comes from no SNDlib, REPETITA, TOTEM or JSON file"},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (options[i].is_given && !(used & options[i].option))
            warn_user(ctx, "%s is not used, since %s", options[i].name, options[i].reason);
}
