/* The syntax of a GraphML file. Its keys come first but depend on all its data, so the content is
 * produced twice: once to learn the keys, and once to write it. */
#ifndef REPORTS_WRITE_GRAPHML_DOCUMENT_H
#define REPORTS_WRITE_GRAPHML_DOCUMENT_H

#include "reports/write/report.h"

struct graphml_writer;

/* The content is the graph's data, then its nodes and edges. */
typedef void document_content(struct graphml_writer *document, const void *data);

void write_document(struct report *out, bool directed, document_content *content, const void *data);

/* For phrases that last until the element ends. */
struct report *document_scratch(struct graphml_writer *document);

void document_begin_node(struct graphml_writer *document, const char *id);
void document_begin_edge(struct graphml_writer *document, const char *source, const char *target);
void document_end_element(struct graphml_writer *document);

/* Data of the open element. A NULL value and a NAN are left out. A key becomes a string unless all
 * its values are booleans, or all are numbers, as they claim. */
void document_datum(struct graphml_writer *document, const char *name, const char *type,
                    const char *value);
void document_text(struct graphml_writer *document, const char *name, const char *text);
void document_number(struct graphml_writer *document, const char *name, double number);

#endif
