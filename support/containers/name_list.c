#include "support/containers/name_list.h"

#include <stdarg.h>
#include <string.h>

void name_list_add(struct name_list *list, const char *format, ...) {
    if (list->count++ >= NAMES_SHOWN)
        return;
    char *name = list->names[list->count - 1];
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(name, NAME_BYTES_SHOWN, format, arguments) >= NAME_BYTES_SHOWN)
        mark_cut(name, NAME_BYTES_SHOWN);
    va_end(arguments);
}

const char *name_list_text(struct name_list *list, const char *conjunction) {
    char *end = list->text;
    for (int i = 0; i < list->count && i < NAMES_SHOWN; i++) {
        if (i > 0)
            end = i + 1 < list->count ? stpcpy(end, ", ")
                                      : stpcpy(stpcpy(stpcpy(end, " "), conjunction), " ");
        end = stpcpy(end, list->names[i]);
    }
    if (list->count > NAMES_SHOWN)
        snprintf(end, sizeof list->text - (size_t)(end - list->text), " %s %d more", conjunction,
                 list->count - NAMES_SHOWN);
    return list->text;
}
