/* A plan's flows on any engine's radios: makes their packets, forwards them hop by hop, and keeps
 * the ledger. The engine supplies a clock and the radios, and passes on what the radios report. */
#ifndef SSK_MODELS_WORKLOAD_H
#define SSK_MODELS_WORKLOAD_H

#include <ssk/core/run.h>
#include <ssk/models/plan.h>
#include <ssk/models/results.h>

SSK_BEGIN_DECLS

/* A frame's fate at one addressee. */
typedef struct ssk_frame_record {
    int64_t time_ns; /* Of its end there. */
    size_t from;
    size_t to;
    const ssk_frame *frame;
    ssk_verdict verdict;
    double sinr_lin;
} ssk_frame_record;

/* Lets a caller watch a run. Zeroed, it does not. */
typedef struct ssk_observer {
    ssk_progress progress;
    /* A failure ends the run. */
    ssk_status (*record)(void *context, const ssk_frame_record *record, ssk_error *error);
    void *context;
    /* Gets the share of the route search that is done, before the run begins. Without it,
     * `progress` gets 0 meanwhile. */
    ssk_progress setup_progress;
} ssk_observer;

typedef struct ssk_workload_host {
    void *context;
    /* Gives a packet to a node's radio, now. */
    ssk_status (*send)(void *context, size_t node, const ssk_packet *packet, ssk_error *error);
    ssk_observer observer;
} ssk_workload_host;

typedef struct ssk_workload ssk_workload;

/* The plan is the caller's, and must outlive the workload. */
ssk_status ssk_workload_create(ssk_plan *plan, const ssk_workload_host *host,
                               ssk_workload **workload, ssk_error *error);
/* Takes NULL too. */
void ssk_workload_destroy(ssk_workload *workload);

/* When to call ssk_workload_offer for a flow: ask at the start, and after each such call. It is
 * SSK_NEVER_NS when the flow is over. Every event up to and including the duration belongs to the
 * run. */
int64_t ssk_workload_due_ns(const ssk_workload *workload, size_t flow);
/* Makes the flow's packet that is due, and gives it to the host's `send`. */
void ssk_workload_offer(ssk_workload *workload, size_t flow, int64_t now_ns);

/* Pass on to these four what the callbacks of ssk_radio_host report, unchanged, for the radio of
 * `node`. */
void ssk_workload_transmit(ssk_workload *workload, size_t node, const ssk_frame *frame);
void ssk_workload_judge(ssk_workload *workload, size_t node, int64_t now_ns, const ssk_frame *frame,
                        ssk_verdict verdict, double sinr_lin);
void ssk_workload_deliver(ssk_workload *workload, size_t node, int64_t now_ns,
                          const ssk_frame *frame);
void ssk_workload_depart(ssk_workload *workload, size_t node, int64_t now_ns,
                         const ssk_packet *packet, ssk_departure departure);

/* The first failure in any of the calls above, on which the engine should stop. It also reports the
 * progress now and then, so call it often. */
ssk_status ssk_workload_poll(ssk_workload *workload, int64_t now_ns, ssk_error *error);
/* Whether the next poll is sure to fail. This reads no clock. */
bool ssk_workload_has_failed(const ssk_workload *workload);

/* Once, at the end. The caller frees the results. */
ssk_status ssk_workload_finish(ssk_workload *workload, ssk_results *results, ssk_error *error);

SSK_END_DECLS
#endif
