/* Text and data, written so that a browser takes none of it for markup. */
#ifndef REPORTS_HTML_ENCODING_H
#define REPORTS_HTML_ENCODING_H

#include "reports/write/json.h"

/* <tag class="style">text</tag>. The tag and the style, which may be NULL, are not escaped. */
void write_element(struct report *out, const char *tag, const char *style, const char *text);

void write_base64(struct report *out, const unsigned char *bytes, size_t size);

/* <script id="data">, with JSON or, if that is large, with its zlib stream in base 64. */
void write_data_element(struct report *out, const json_t *data);

#endif
