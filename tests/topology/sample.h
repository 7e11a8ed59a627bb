/* Models for the tests of topology/: read from GraphML text, and summed up in one line. */
#ifndef TESTS_TOPOLOGY_SAMPLE_H
#define TESTS_TOPOLOGY_SAMPLE_H

#include "tests/support/scratch.h"
#include "topology/network.h"

/* Declares each key by using its name as its id, and opens an undirected graph on line 2. */
#define GRAPH(body)                                                                       \
    "<graphml><key id='capacity'/><key id='weight'/><key id='label'/><key id='route'/>\n" \
    "<graph edgedefault='undirected'>\n" body "\n</graph></graphml>"
#define NODES_AB "<node id='a'/><node id='b'/>"
#define NODES_ABCD NODES_AB "<node id='c'/><node id='d'/>"
#define DATA(key, value) "<data key='" key "'>" value "</data>"
#define EDGE(source, target, fields) "<edge source='" source "' target='" target "' " fields "/>"
#define CLASS(id, fields) "<node id='" id "' rate='1' beta='0.5' " fields "/>"

struct model_sample {
    struct scratch *scratch;
    buftail_context *ctx;    /* the scratch's */
    buftail_model *model;    /* NULL if reading failed */
    struct network *network; /* NULL until sample_route succeeds */
    char summary[8192];
};

/* Options are written "name=value name=value flag", or NULL. */
struct model_sample *sample_from_file(const char *path, const char *options);
struct model_sample *sample_from_text(const char *text, const char *options);
struct model_sample *sample_from_encoded(const char *text, const char *encoding);
void sample_free(struct model_sample *sample);

/* Builds the network afresh. False if the model is missing or cannot be routed. */
bool sample_route(struct model_sample *sample, unsigned flags);

/* These fail the test, with the library's message, if there is no model or no network.
 * "a=10 b | a-b=2.5G*3 b>a" has a node and a link with capacities, a weight and a directed link. */
const char *sample_topology(struct model_sample *sample);

/* "web:a>b=3 video:a=1.5/2" gives each flow's class, nodes, load, and sources if it has any. */
const char *sample_flows(struct model_sample *sample);

/* "a=3 a>b=1" gives each working queue's load. */
const char *sample_loads(struct model_sample *sample);

/* Reads and routes a model, which must be refused with this status and this part of a message. */
void assert_refused(const char *text, const char *options, buftail_status status, const char *part);

#endif
