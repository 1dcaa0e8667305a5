/* What ns-3's IPv4 stack and pcap files can hold. ssk_scenario_review refuses a scenario beyond it.
 */
#ifndef SSK_SCENARIOS_NS3_LIMITS_H
#define SSK_SCENARIOS_NS3_LIMITS_H

#include <ssk/scenarios/scenario.h>

/* The largest IPv4 packet, of 65535 bytes, less its headers. */
#define SSK_NS3_MAX_UDP_BYTES 65507
#define SSK_NS3_MAX_TCP_BYTES 65455
/* IPv4's largest time to live. */
#define SSK_NS3_MAX_HOPS 255
/* Each flow takes one of its source's ephemeral ports, which are 49152 to 65535. */
#define SSK_NS3_MAX_FLOWS_PER_SOURCE 16384
/* A file's name has at most 255 bytes. This leaves room for the row and the run before the node's
 * name, and for the ending that a file has while it is written. */
#define SSK_NS3_MAX_PCAP_NAME_BYTES 180

#endif
