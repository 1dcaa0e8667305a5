/* What a radio hears. Signals are logged in order of their start, and the lock is worked out only
 * when a frame for this radio ends, so a signal that concerns no one here costs no event. */
#ifndef SSK_RADIO_RECEIVER_H
#define SSK_RADIO_RECEIVER_H

#include <ssk/core/array.h>
#include <ssk/models/radio.h>

/* Spare room for so many signals is kept, so that a quiet network allocates nothing for a frame. */
#define SSK_SMALL_LOG 16

typedef struct ssk_heard {
    ssk_arrival arrival;
    int64_t end_ns;
    double sensed_lin;   /* Infinite while this radio is sending. */
    ssk_verdict verdict; /* So far. */
    bool awaited;        /* It is for this radio, and not yet judged. */
} ssk_heard;

typedef struct ssk_listener {
    const ssk_radio_setup *setup;
    double lock_lin;
    double sense_lin;
    ssk_heard *log;
    size_t count;
    size_t capacity;
    size_t replayed; /* The entries that have had their effect on the lock. */
    size_t locked;   /* SIZE_MAX if none. */
    int64_t locked_ns;
    int64_t deaf_until_ns;
    int64_t next_end_ns;    /* Of the awaited frames, the first end */
    int64_t first_start_ns; /* and the first start. */

} ssk_listener;

void ssk_listener_init(ssk_listener *listener, const ssk_radio_setup *setup);
void ssk_listener_free(ssk_listener *listener);

ssk_status ssk_listener_add(ssk_listener *listener, const ssk_arrival *arrival, ssk_error *error);
/* The radio is turning round or sending. */
ssk_status ssk_listener_deafen(ssk_listener *listener, int64_t from_ns, int64_t to_ns,
                               ssk_error *error);
/* Whatever began before now is lost. */
void ssk_listener_interrupt(ssk_listener *listener, int64_t now_ns);

/* Needs every signal that began before now. Forgets those that were over by `since_ns`. */
void ssk_listener_replay(ssk_listener *listener, int64_t now_ns, int64_t since_ns);

/* Gives back the memory that a crowd of signals took, so that a large network fits. */
void ssk_listener_trim(ssk_listener *listener);

/* Judges the awaited frame that ends first, after a replay. */
ssk_status ssk_listener_judge(ssk_listener *listener, ssk_frame *frame, ssk_verdict *verdict,
                              double *sinr_lin, ssk_error *error);

/* The first time from `from_ns` on when the medium is busy, or idle. SSK_NEVER_NS if there is none.
 */
int64_t ssk_listener_next(const ssk_listener *listener, int64_t from_ns, bool busy);

/* In a large network a radio's log has left the cache by its next turn. This fetches it at once,
 * rather than line by line. */
static inline void ssk_listener_prefetch(const ssk_listener *listener)
{
    const size_t entries = SSK_MIN(SSK_MIN(listener->count + 2, listener->capacity), SSK_SMALL_LOG);
    for (size_t at = 0; at < entries * sizeof *listener->log; at += 64) {
        __builtin_prefetch((const char *)listener->log + at, 1);
    }
}

/* For a setup whose present_until_ns is not 0, as a radio's own copy is. */
static inline bool ssk_is_present(const ssk_radio_setup *setup, int64_t time_ns)
{
    return time_ns >= setup->present_from_ns && time_ns < setup->present_until_ns;
}

/* Tells a sender's frames apart. */
static inline uint64_t ssk_frame_id(const ssk_frame *frame)
{
    const uint64_t id = frame->sequence << 11 | frame->attempt;
    return frame->ack ? ssk_hash_mix(frame->to, id) : id;
}

#endif
