/* Writes CSV cell by cell. Text is quoted where needed, and never runs as a formula or drives
 * a terminal. */
#ifndef REPORTS_WRITE_CSV_H
#define REPORTS_WRITE_CSV_H

#include "reports/write/report.h"

/* A whole row of fixed names, such as "name,capacity,load". */
void csv_header(struct report *out, const char *names);

/* A NULL text and a NAN leave the cell empty; an infinite number is "inf". */
void csv_text(struct report *out, const char *text);
void csv_number(struct report *out, double number);
void csv_count(struct report *out, int64_t count);
void csv_flag(struct report *out, bool flag);
void csv_end_row(struct report *out);

#endif
