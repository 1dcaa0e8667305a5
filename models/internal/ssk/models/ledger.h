/* The counters of a run. An engine that routes packets itself keeps them through this interface;
 * any other uses workload.h, which does it. The ledger leaves out what falls in the warm-up. */
#ifndef SSK_MODELS_LEDGER_H
#define SSK_MODELS_LEDGER_H

#include <ssk/models/plan.h>
#include <ssk/models/results.h>

SSK_BEGIN_DECLS

/* For frames that serve no flow, such as those of a routing protocol. */
#define SSK_NO_FLOW SIZE_MAX

typedef struct ssk_ledger ssk_ledger;

/* The plan is the caller's, and must outlive the ledger. */
ssk_status ssk_ledger_create(const ssk_plan *plan, ssk_ledger **ledger, ssk_error *error);
void ssk_ledger_destroy(ssk_ledger *ledger);

/* The intended receivers of a flow's packet. A broadcast is meant for the nodes present when it is
 * made. */
size_t ssk_ledger_receivers_at(const ssk_ledger *ledger, size_t flow, int64_t created_ns);

/* Adds packets to SSK_OFFERED, to one of the drops or to SSK_IN_FLIGHT. `time_ns` is when they were
 * dropped. Those that are dropped or delivered during the warm-up leave SSK_OFFERED again. */
void ssk_ledger_count(ssk_ledger *ledger, size_t flow, int64_t time_ns, ssk_figure total,
                      size_t count);

/* A packet has reached one receiver for the first time. */
ssk_status ssk_ledger_deliver(ssk_ledger *ledger, size_t flow, int64_t created_ns, int64_t now_ns,
                              size_t bytes, ssk_error *error);

/* A node has started a frame. Symbols and energy follow from the frame's format, or without one
 * from that of the node's radio. */
void ssk_ledger_transmit(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame);

/* An addressee has judged a frame of that node. One that gets no such call counts as too weak. */
void ssk_ledger_judge(ssk_ledger *ledger, size_t flow, size_t node, const ssk_frame *frame,
                      ssk_verdict verdict);

/* A packet is given to a node's radio, and leaves it. A radio that sleeps is awake in between. */
void ssk_ledger_enqueue(ssk_ledger *ledger, size_t node, int64_t now_ns);
void ssk_ledger_dequeue(ssk_ledger *ledger, size_t node, int64_t now_ns);

/* Once, at the end. Fails if a flow's packets do not add up.
 * The caller frees the results. */
ssk_status ssk_ledger_close(ssk_ledger *ledger, ssk_results *results, ssk_error *error);

/* Whether a run draws something of its links that then lasts through it: shadowing, a layout,
 * random waypoints, or a channel that stands still. */
bool ssk_links_differ_between_runs(const ssk_network *network);

SSK_END_DECLS
#endif
