/* The record, in every result, of the files and options that made it. */
#ifndef API_OPTIONS_PROVENANCE_H
#define API_OPTIONS_PROVENANCE_H

#include "api/command.h"

/* Keeps the values of the options that bear on reading. They may change before a study runs. */
bool note_reading_options(buftail_context *ctx, buftail_model *model);

/* Takes over the result, which may be NULL. The model or the path is the command's input. */
buftail_result *with_provenance(buftail_context *ctx, const buftail_command *command,
                                const buftail_model *model, const char *path,
                                buftail_result *result);

#endif
