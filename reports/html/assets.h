/* The page's script and styles. The build makes their definitions with embed.sh. */
#ifndef REPORTS_HTML_ASSETS_H
#define REPORTS_HTML_ASSETS_H

#include <stddef.h>

enum { SHA256_SIZE = 32 };

struct asset {
    const unsigned char *bytes;
    size_t size;
    unsigned char sha256[SHA256_SIZE];
};

extern const struct asset page_script, page_style;

#endif
