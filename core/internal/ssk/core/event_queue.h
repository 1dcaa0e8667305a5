/* Events in order of time, then kind, then insertion. A zeroed queue is empty. */
#ifndef SSK_CORE_EVENT_QUEUE_H
#define SSK_CORE_EVENT_QUEUE_H

#include <ssk/core/error.h>

SSK_BEGIN_DECLS

typedef struct ssk_event {
    int64_t time_ns;
    uint32_t kind;     /* Of simultaneous events, lower kinds come first. */
    uint32_t subject;  /* The caller's. */
    uint64_t detail;   /* The caller's. */
    uint64_t sequence; /* Set by the queue. */
} ssk_event;

typedef struct ssk_event_queue {
    ssk_event *heap;
    size_t count;
    size_t capacity;
    uint64_t pushed;
} ssk_event_queue;

ssk_status ssk_event_queue_push(ssk_event_queue *queue, ssk_event event, ssk_error *error);

/* Takes the first event, or returns false if there is none. */
bool ssk_event_queue_pop(ssk_event_queue *queue, ssk_event *event);

void ssk_event_queue_free(ssk_event_queue *queue);

SSK_END_DECLS
#endif
