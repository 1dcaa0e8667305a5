/* A binary min-heap. The parent of entry i is entry (i - 1) / 2. */
#include <ssk/core/event_queue.h>

#include <ssk/core/array.h>

#include <stdlib.h>

static bool precedes(const ssk_event *a, const ssk_event *b)
{
    if (a->time_ns != b->time_ns) {
        return a->time_ns < b->time_ns;
    }
    if (a->kind != b->kind) {
        return a->kind < b->kind;
    }
    return a->sequence < b->sequence;
}

ssk_status ssk_event_queue_push(ssk_event_queue *queue, ssk_event event, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(queue->heap, queue->capacity, queue->count + 1, error));
    event.sequence = queue->pushed++;
    size_t hole = queue->count++;
    while (hole > 0 && precedes(&event, &queue->heap[(hole - 1) / 2])) {
        queue->heap[hole] = queue->heap[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    queue->heap[hole] = event;
    return SSK_OK;
}

bool ssk_event_queue_pop(ssk_event_queue *queue, ssk_event *event)
{
    if (queue->count == 0) {
        return false;
    }
    ssk_event *heap = queue->heap;
    *event = heap[0];
    const ssk_event last = heap[--queue->count];
    size_t hole = 0;
    for (size_t child = 1; child < queue->count; child = 2 * hole + 1) {
        child += child + 1 < queue->count && precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &last)) {
            break;
        }
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = last;
    return true;
}

void ssk_event_queue_free(ssk_event_queue *queue)
{
    free(queue->heap);
    *queue = (ssk_event_queue){0};
}
