/* The options' values in a context. Only api/ reads them; everything below it takes a typed
 * request. */
#ifndef API_OPTIONS_H
#define API_OPTIONS_H

#include "api/catalogue/catalogue.h"

bool option_given(const buftail_context *ctx, const char *name);

/* The last value given, or the default; NULL or NAN when there is neither. */
const char *option_text(const buftail_context *ctx, const char *name);
double option_number(const buftail_context *ctx, const char *name);

/* The values of a repeatable option in the order given; NULL past the last. */
const char *option_text_at(const buftail_context *ctx, const char *name, size_t index);

/* The option "threads", or the number of processors. */
int option_threads(const buftail_context *ctx);

#endif
