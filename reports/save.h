/* Saves a result so that the file is either whole or as it was. */
#ifndef REPORTS_SAVE_H
#define REPORTS_SAVE_H

#include "reports/result.h"

/* Keeps the file's permissions, and follows symbolic links. A device, a pipe or an open descriptor
 * such as /dev/stdout cannot be replaced, and is written to directly. */
bool result_save(buftail_context *ctx, const buftail_result *result,
                 const struct write_request *request, const char *path);

#endif
