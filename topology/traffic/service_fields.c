/* A class's transport, round trip and priority, and where they come from. */
#include "topology/service.h"
#include "topology/traffic/builder.h"

#include <math.h>

bool parse_service(buftail_context *ctx, const struct class_fields *fields,
                   struct given_service *given) {
    const char *transport = fields->text[FIELD_TRANSPORT], *priority = fields->text[FIELD_PRIORITY];
    *given = (struct given_service){.rtt = fields->number[FIELD_RTT]};
    if (*transport && heading_is(transport, "tcp|quic|elastic"))
        given->transport = TRANSPORT_ELASTIC;
    else if (*transport && heading_is(transport, "udp"))
        given->transport = TRANSPORT_FIXED_RATE;
    else if (*transport)
        return fail_at(ctx, fields->where,
                       "transport '%.200s' is unknown; write tcp, quic or elastic for sessions "
                       "that slow down, or udp for those that keep their rate",
                       transport);
    const char *problem = *priority ? parse_level(priority, &given->level) : NULL;
    return !problem ||
           fail_at(ctx, fields->where, "priority '%.200s' is unknown; %s", priority, problem);
}

bool set_service(const struct traffic_builder *builder, const struct class_fields *fields,
                 const struct profile *profile, struct traffic_class *filled) {
    struct given_service own;
    if (!parse_service(builder->ctx, fields, &own))
        return false;
    const struct given_service *mixed = &profile->service;
    enum transport transport = own.transport ? own.transport : mixed->transport;
    if (transport == TRANSPORT_ELASTIC && filled->model != TRAFFIC_SESSIONS)
        return fail_at(builder->ctx, fields->where,
                       "transport '%.200s' needs the model sessions, as only a session has an "
                       "amount to send; leave the transport of the model '%.200s' blank",
                       fields->text[FIELD_TRANSPORT], fields->text[FIELD_MODEL]);
    if (!transport && filled->model == TRAFFIC_SESSIONS)
        transport = builder->request.transport;
    int level = own.level ? own.level : mixed->level;
    bool is_elastic = transport == TRANSPORT_ELASTIC;
    double rtt = isnan(own.rtt) ? mixed->rtt : own.rtt;
    filled->service = (struct service){.is_elastic = is_elastic,
                                       .priority = level == LAST_LEVEL ? 0 : level,
                                       .rtt = is_elastic && rtt > 0 ? rtt : 0};
    return true;
}
