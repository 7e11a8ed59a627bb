/* Numbers in cells. One such as "1,234" is read the way the table's other numbers show. */
#include "support/table/marks.h"
#include "support/table/table.h"
#include "support/unicode.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { SAMPLE_BYTES = 1 << 20, LONGEST_NUMBER = 200 };

/* What is no number, such as an address in the wrong column, shows no mark. */
static void note_mark(struct table *table, const struct marked_number *number) {
    char plain[LONGEST_NUMBER];
    unsigned mark = number->decimal_mark;
    if (mark != MARK_EITHER && mark & ~table->marks_seen && strlen(number->text) < sizeof plain &&
        remove_marks(number, mark, plain))
        table->marks_seen |= mark;
}

bool table_sample_numbers(struct table *table, const struct table_column *columns, int count) {
    struct lines *lines = &table->lines;
    struct line_position start = lines->next;
    struct row row = {.count = 0};
    lines->keeps = true;
    while (lines->next.offset - start.offset < SAMPLE_BYTES &&
           row_read(&row, lines, table->delimiter, INT_MAX) == ROW_READ) {
        for (int k = 0; k < count && !row.is_comment; k++) {
            char room[LONGEST_NARROWED];
            struct marked_number number =
                scan_marks(narrowed(row_cell(&row, columns[k].index), room));
            if (columns[k].kind->numeric)
                note_mark(table, &number);
        }
    }
    row_free(&row);
    lines->keeps = false;
    lines->next = start;
    return keep_going(table->ctx);
}

bool table_refuse(const struct table *table, const struct table_column *column,
                  const char *problem) {
    return fail_at(table->ctx, table->row.where, "%s '%.200s': %s", column->kind->name,
                   table_text(table, column), problem);
}

/* Where commas separate the cells, a point is a decimal point unless other numbers disagree.
 * A count of bytes has no decimals. */
static bool settle_mark(struct table *table, const struct table_column *column,
                        const struct marked_number *number, unsigned *mark) {
    char written = number->last_mark;
    *mark = table->mark_given ? table->mark_given : table->marks_seen;
    if (!*mark && table->delimiter == ',' && written == '.')
        *mark = MARK_POINT;
    if (!*mark && column->kind->quantity == QUANTITY_SIZE && column->unit.factor == 8 &&
        column->unit.power == 0 && !*number->end) {
        *mark = written == '.' ? MARK_COMMA : MARK_POINT;
        return true;
    }
    if (!*mark || *mark == MARK_EITHER)
        return fail_at(table->ctx, table->row.where,
                       "%s '%.200s' is ambiguous: the %s could mark decimals or thousands, and %s; "
                       "give --decimal-mark point or --decimal-mark comma",
                       column->kind->name, table_text(table, column),
                       written == '.' ? "point" : "comma",
                       *mark ? "other numbers use both marks" : "no other number shows which");
    bool thousands = (*mark == MARK_POINT) != (written == '.');
    if (thousands && !table->mark_given && !table->told_of_thousands) {
        table->told_of_thousands = true;
        warn_at(table->ctx, table->row.where,
                "the '%c' in '%.200s' is read as a thousands separator, since other numbers have a "
                "decimal %s",
                written, table_text(table, column), *mark == MARK_POINT ? "point" : "comma");
    }
    return true;
}

const char *table_try_number(struct table *table, const struct table_column *column,
                             double *value) {
    char room[LONGEST_NARROWED];
    const char *text = narrowed(table_text(table, column), room);
    *value = NAN;
    if (!*text || (!is_digit(*text) && span_is(span_of(text), "na|n/a|null|-|–")))
        return NULL;
    struct marked_number number = scan_marks(text);
    unsigned mark = number.decimal_mark;
    note_mark(table, &number);
    if (mark == MARK_EITHER && !settle_mark(table, column, &number, &mark))
        return "the decimal mark is ambiguous";
    char plain[LONGEST_NUMBER];
    bool is_plain =
        !number.grouped && mark != MARK_COMMA && !memchr(text, ',', (size_t)(number.end - text));
    if (!is_plain && (strlen(text) >= sizeof plain || !remove_marks(&number, mark, plain)))
        return "the separators do not make groups of thousands; write it like 1234.5";
    return parse_quantity_in(is_plain ? text : plain, column->kind->quantity, column->unit, value);
}

bool table_number(struct table *table, const struct table_column *column, double *value) {
    const char *problem = table_try_number(table, column, value);
    return !problem || table_refuse(table, column, problem);
}
