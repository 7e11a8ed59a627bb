#include "topology/records/layouts.h"

#include "support/memory.h"

#define TIME .numeric = true, .quantity = QUANTITY_TIME
#define BYTES .numeric = true, .quantity = QUANTITY_SIZE, .unit = "B"

static const struct column_spec plain_kinds[FLOW_FIELD_COUNT] = {
    [FLOW_CLASS] = {"class",
                    .spellings =
                        "class|classname|trafficclass|application|app|service|profile|name"},
    [FLOW_SOURCE] = {"source", .spellings =
                                   "source|src|from|origin|ingress|sa|srcaddr|srcip|"
                                   "sourceip|sip|sourceipv4address|sourceipv6address|sourceaddress|"
                                   "srcaddress|ipv4srcaddr|ipv6srcaddr|saddr|clientip"},
    [FLOW_TARGET] = {"target",
                     .spellings =
                         "target|dst|to|destination|dest|egress|da|dstaddr|dstip|destinationip|dip|"
                         "destinationipv4address|destinationipv6address|destip|destinationaddress|"
                         "dstaddress|ipv4dstaddr|ipv6dstaddr|daddr|serverip"},
    [FLOW_START] = {"start",
                    .spellings = "start|starttime|ts|firstseen|datefirstseen|flowstart|stime|first|"
                                 "begin|firstswitched|timestamp|time|relstart",
                    TIME},
    [FLOW_END] =
        {"end",
         .spellings =
             "end|endtime|te|lastseen|datelastseen|flowend|etime|last|stop|lastswitched|lasttime",
         TIME},
    [FLOW_DURATION] = {"duration", .spellings = "duration|td|dur|flowduration|elapsedtime", TIME},
    [FLOW_BYTES] = {"bytes",
                    .spellings =
                        "bytes|ibyt|inbytes|octets|doctets|octetdeltacount|totalbytes|totbytes|"
                        "octettotalcount",
                    BYTES},
    [FLOW_SIZE] = {"size", .spellings = "size|volume|bits", .numeric = true,
                   .quantity = QUANTITY_SIZE},
    [FLOW_MORE_BYTES] = {"obyt",
                         .spellings =
                             "obyt|outbytes|reverseoctetdeltacount|reverseoctettotalcount|revbytes",
                         BYTES},
    [FLOW_FORWARD_BYTES] =
        {"bytes sent",
         .spellings =
             "bytessent|sentbytes|sentbyte|srcbytes|sourcebytes|sbytes|clientbytes|bytestoserver|"
             "initiatoroctets|src2dstbytes|fwdbytes|forwardbytes|origbytes|bytesa→b|bytesab",
         BYTES},
    [FLOW_REVERSE_BYTES] =
        {"bytes received",
         .spellings =
             "bytesreceived|receivedbytes|rcvdbyte|dstbytes|destinationbytes|dbytes|serverbytes|"
             "bytestoclient|responderoctets|dst2srcbytes|bwdbytes|reversebytes|respbytes|bytesb→a|"
             "bytesba",
         BYTES},
    [FLOW_BYTE_RATE] = {"bytes per second",
                        .spellings =
                            "bytespersecond|bytespersec|flowbytess|flowbytss|bytess|byterate"},
    [FLOW_BIT_RATE] = {"bps", .spellings = "bps|bitspersecond|bitspersec|bitrate"},
    [FLOW_PACKETS] = {"packets",
                      .spellings = "packets|ipkt|inpackets|inpkts|pkts|dpkts|packetdeltacount"},
    [FLOW_SAMPLING] =
        {"sampling", .spellings =
                         "samplingrate|sampling|samplinginterval|samplerate|samplingpacketinterval|"
                         "samplerrandominterval|flowsamplerrandominterval|samplingprobability"},
    [FLOW_SOURCE_PORT] =
        {"source port",
         .spellings = "srcport|sourceport|sp|sport|sourcetransportport|l4srcport|clientport"},
    [FLOW_TARGET_PORT] =
        {"target port",
         .spellings =
             "dstport|destinationport|targetport|destport|dp|dport|destinationtransportport|"
             "l4dstport|serverport"},
    [FLOW_PROTOCOL] = {"protocol", .spellings = "protocol|proto|pr|prot|protocolidentifier"},
    [FLOW_EXPORTER] =
        {"exporter", .spellings =
                         "exporter|ra|router|exaddr|sampleraddress|peersrcip|peeripsrc|interfaceid|"
                         "ip4router|ip6router|routerip|exporterip|exporteraddress|"
                         "exporteripv4address|exporteripv6address|"
                         "agent|agentip|sensor|probe|device|devname|observerip|exportsysid|exid"},
    [FLOW_INPUT] = {"input interface",
                    .spellings =
                        "inputinterface|ingressinterface|inif|in|input|inputsnmp|ifacein|iniface|"
                        "inputifindex|interface|ifindex"},
    [FLOW_OUTPUT] = {"output interface",
                     .spellings =
                         "outputinterface|egressinterface|outif|out|output|outputsnmp|ifaceout|"
                         "outputifindex"},
    [FLOW_DIRECTION] = {"direction", .spellings = "direction|flowdirection|dir|reporter"},
    [FLOW_EVENT] = {"event", .spellings = "eventtype|event"},
    [FLOW_EXPORT_TIME] = {"export time", .spellings = "", TIME},
    [FLOW_UPTIME] = {"uptime", .spellings = "", TIME},
};

/* What nfdump writes beside them. */
static const char usual_columns[] =
    "flg|fwd|stos|opkt|sas|das|smk|dmk|dtos|nh|nhb|svln|dvln|ismc|odmc|idmc|osmc|mpls1|"
    "mpls2|mpls3|mpls4|mpls5|mpls6|mpls7|mpls8|mpls9|mpls10|cl|sl|al|eng|exid|tr|flows|bpp|pps";

static const struct flow_layout layouts[] = {
    {"Zeek",
     {"idorigh", "ts", "uid|idresph"},
     .fields = {[FLOW_SOURCE] = {"idorigh", NULL},
                [FLOW_TARGET] = {"idresph", NULL},
                [FLOW_SOURCE_PORT] = {"idorigp", NULL},
                [FLOW_TARGET_PORT] = {"idrespp", NULL},
                [FLOW_BYTES] = {"origipbytes|origbytes", "B"},
                [FLOW_MORE_BYTES] = {"respipbytes|respbytes", "B"}},
     .omits_zeros = true},
    {"nfdump csv-fast",
     {"cnt", "af", "firstseen"},
     .fields = {[FLOW_START] = {"firstseen", "ms"}, [FLOW_END] = {"lastseen", "ms"}}},
    {"nfdump JSON",
     {"exportsysid", "inbytes"},
     .fields = {[FLOW_START] = {"first|tfirst", NULL},
                [FLOW_END] = {"last|tlast", NULL},
                [FLOW_SOURCE] = {"src4addr|src6addr", NULL},
                [FLOW_TARGET] = {"dst4addr|dst6addr", NULL}}},
    {"goflow2",
     {"timeflowstartns", "timeflowendns"},
     .fields = {[FLOW_START] = {"timeflowstartns", "ns"}, [FLOW_END] = {"timeflowendns", "ns"}}},
    {"goflow",
     {"timeflowstart", "timeflowend"},
     .fields = {[FLOW_START] = {"timeflowstart", NULL}, [FLOW_END] = {"timeflowend", NULL}}},
    {"pmacct",
     {"timestampstart|timestampmin", "timestampend|timestampmax"},
     .fields = {[FLOW_START] = {"timestampstart|timestampmin", NULL},
                [FLOW_END] = {"timestampend|timestampmax", NULL},
                [FLOW_SOURCE] = {"srcip|ipsrc", NULL},
                [FLOW_TARGET] = {"dstip|ipdst", NULL},
                [FLOW_SOURCE_PORT] = {"srcport|portsrc", NULL},
                [FLOW_TARGET_PORT] = {"dstport|portdst", NULL},
                [FLOW_PROTOCOL] = {"protocol|ipproto", NULL}},
     .events = "purge|log|dump"},
    {"Suricata",
     {"eventtype", "flowstart|netflowstart", "destip"},
     .fields = {[FLOW_CLASS] = {"appproto", NULL}, [FLOW_START] = {"start", NULL}},
     .events = "flow|netflow",
     .omits_class = true},
    {"Elastic Common Schema",
     {"eventduration|eventstart", "sourceip", "networkbytes|sourcebytes"},
     .fields = {[FLOW_START] = {"eventstart|timestamp", NULL},
                [FLOW_END] = {"eventend", NULL},
                [FLOW_DURATION] = {"eventduration", "ns"},
                [FLOW_BYTES] = {"networkbytes", "B"},
                [FLOW_PACKETS] = {"networkpackets", NULL},
                [FLOW_PROTOCOL] = {"networktransport", NULL}}},
    {"nfstream",
     {"bidirectionalfirstseenms|bidirectionaldurationms", "bidirectionalbytes"},
     .fields = {[FLOW_CLASS] = {"applicationname", NULL},
                [FLOW_START] = {"bidirectionalfirstseenms", "ms"},
                [FLOW_END] = {"bidirectionallastseenms", "ms"},
                [FLOW_DURATION] = {"bidirectionaldurationms", "ms"},
                [FLOW_BYTES] = {"bidirectionalbytes", "B"}}},
    {"flow-tools",
     {"doctets", "first", "sysuptime|exaddr|dpkts"},
     .fields = {[FLOW_START] = {"first", "ms"},
                [FLOW_END] = {"last", "ms"},
                [FLOW_EXPORT_TIME] = {"unixsecs", NULL},
                [FLOW_UPTIME] = {"sysuptime", "ms"}}},
    {"CICFlowMeter",
     {"flowduration",
      "totallengthoffwdpacket|totallengthoffwdpackets|totlenfwdpkts|flowiatmean|totalfwdpacket"},
     .fields = {[FLOW_DURATION] = {"flowduration", "us"},
                [FLOW_BYTES] =
                    {"totallengthoffwdpacket|totallengthoffwdpackets|totlenfwdpkts|bytes", "B"},
                [FLOW_MORE_BYTES] = {"totallengthofbwdpacket|totallengthofbwdpackets|totlenbwdpkts",
                                     "B"}},
     .day_first = true},
    {"AWS VPC", {"logstatus|interfaceid|accountid", "start", "end"}, .day_first = false},
    {"Wireshark",
     {"addressa", "addressb", "duration"},
     .fields = {[FLOW_SOURCE] = {"addressa", NULL},
                [FLOW_TARGET] = {"addressb", NULL},
                [FLOW_SOURCE_PORT] = {"porta", NULL},
                [FLOW_TARGET_PORT] = {"portb", NULL},
                [FLOW_START] = {"relstart|absstart", NULL}}},
    {"plain", .signature = {NULL}},
};

static bool has_heading(const struct row *header, const char *spellings) {
    for (int i = 0; i < header->count; i++)
        if (!is_digit(*row_cell(header, i)) && heading_is(row_cell(header, i), spellings))
            return true;
    return false;
}

const struct flow_layout *find_flow_layout(const struct row *header) {
    for (const struct flow_layout *layout = layouts;; layout++) {
        size_t found = 0;
        while (found < COUNT_OF(layout->signature) &&
               (!layout->signature[found] || has_heading(header, layout->signature[found])))
            found++;
        if (found == COUNT_OF(layout->signature))
            return layout;
    }
}

const struct flow_layout *plain_flow_layout(void) { return &layouts[COUNT_OF(layouts) - 1]; }

struct column_set layout_columns(const struct flow_layout *layout, struct column_spec *kinds) {
    for (int f = 0; f < FLOW_FIELD_COUNT; f++) {
        kinds[f] = plain_kinds[f];
        if (layout->fields[f].spellings) {
            kinds[f].spellings = layout->fields[f].spellings;
            kinds[f].unit = layout->fields[f].unit;
        }
    }
    return (struct column_set){kinds, FLOW_FIELD_COUNT,
                               layout->signature[0] ? EVERY_OTHER_COLUMN : usual_columns};
}
