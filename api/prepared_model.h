/* The steps between reading a model and studying it, which are the same for every command. */
#ifndef BUFTAIL_API_PREPARED_MODEL_H
#define BUFTAIL_API_PREPARED_MODEL_H

#include "api/command.h"

/* Estimates demands from counters if the command needs them, applies the option "scale", and runs
 * the study. The result owns the models that this derives. */
buftail_result *study_prepared_model(buftail_context *ctx, const buftail_command *command,
                                     const buftail_model *model);

#endif
