#include "reports/html/prose.h"

#include "reports/html/encoding.h"
#include "reports/write/text.h"

static void write_text(struct report *out, const char *text, bool is_bullet) {
    write_element(out, "p", is_bullet ? "bullet" : NULL, text);
}

static void write_row(const struct listing *listing, const int *widths, size_t first) {
    static const char *const styles[] = {
        [COLUMN_NAME] = "whole", [COLUMN_NUMBER] = "number", [COLUMN_TEXT] = NULL};
    fputs("<tr>", listing->out->stream);
    for (size_t c = 0; c < listing->column_count; c++)
        if (widths[c] > 0)
            write_element(listing->out, first == 0 ? "th" : "td", styles[listing->columns[c].kind],
                          listing->cells[first + c]);
    fputs("</tr>\n", listing->out->stream);
}

static void write_listing(const struct listing *listing, const int *widths) {
    struct report *out = listing->out;
    fputs("<section class=\"listing\"><table>\n", out->stream);
    if (listing->title)
        write_element(out, "caption", NULL, listing->title);
    for (size_t first = 0; first + listing->column_count <= listing->cell_count;
         first += listing->column_count)
        write_row(listing, widths, first);
    fputs("</table>\n", out->stream);
    if (listing->left_out > 0)
        write_element(out, "p", "aside",
                      phrase(out, "And %s.", counted(out, listing->left_out, "more row")));
    fputs("</section>\n", out->stream);
}

void write_prose(struct report *out, const buftail_result *result) {
    out->sink = &(const struct page_sink){.text = write_text, .listing = write_listing};
    result->kind->table(out, result->data);
    out->sink = NULL;
}
