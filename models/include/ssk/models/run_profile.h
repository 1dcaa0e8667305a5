/* How one run went, in the detail of a picture: over time, by delay, by the use of airtime, and
 * frame by frame for a short stretch. The figures in results.h are the numbers to quote. */
#ifndef SSK_MODELS_RUN_PROFILE_H
#define SSK_MODELS_RUN_PROFILE_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

#define SSK_PROFILE_PERIODS 50
/* Delay bin i starts at 2^(i / 8) microseconds. The first and the last are open. */
#define SSK_PROFILE_DELAY_BINS 256
#define SSK_PROFILE_BINS_PER_OCTAVE 8
#define SSK_PROFILE_FRAMES 64

/* A frame's pilots count as such, and all its other symbols by what the frame is. */
typedef enum ssk_airtime_use {
    SSK_AIRTIME_DATA, /* Broadcasts, and the data frames that were not lost. */
    SSK_AIRTIME_LOST_DATA,
    SSK_AIRTIME_PILOTS,
    SSK_AIRTIME_ACKS,
    SSK_AIRTIME_USES,
} ssk_airtime_use;

/* In the place of a verdict: of a broadcast, or where the run ended first. */
#define SSK_PROFILE_NO_VERDICT 255

typedef struct ssk_profile_frame {
    int64_t sent_ns;
    int64_t airtime_ns;
    uint32_t from; /* Nodes. */
    uint32_t to;   /* Or SSK_LINK_BROADCAST. */
    /* Its symbols: all of them, the preamble's, and the pilots and data of each block. */
    uint32_t symbols;
    uint32_t preamble;
    uint32_t block_pilots;
    uint32_t block_data;
    uint8_t is_ack;
    uint8_t verdict; /* An ssk_verdict. */
    uint8_t overlapped;
    uint8_t reserved[5];
} ssk_profile_frame;

/* The result store keeps these bytes as they are, so the layout is fixed. */
typedef struct ssk_run_profile {
    int64_t duration_ns;
    int64_t warmup_ns;
    double bits[SSK_PROFILE_PERIODS];     /* Delivered in each equal part of the duration. */
    double airtime_s[SSK_AIRTIME_USES];   /* After the warm-up, summed over all senders. */
    float delays[SSK_PROFILE_DELAY_BINS]; /* Counts of the delivered packets. */
    /* The frames that one node sends, is sent or could lock on to. They start at the middle of the
     * counted time, or at its start if none comes later. */
    uint32_t listener;
    uint32_t frame_count;
    ssk_profile_frame frames[SSK_PROFILE_FRAMES];
} ssk_run_profile;

SSK_END_DECLS
#endif
