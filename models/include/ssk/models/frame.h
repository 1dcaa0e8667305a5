/* What passes between a radio and its host. */
#ifndef SSK_MODELS_FRAME_H
#define SSK_MODELS_FRAME_H

#include <ssk/phy/link.h>

SSK_BEGIN_DECLS

/* As an address: whoever hears it. Such frames are not acknowledged. */
#define SSK_BROADCAST UINT64_MAX

/* The radio carries a packet's size and tag. Its content stays with the host. */
typedef struct ssk_packet {
    uint64_t to;
    size_t bytes;
    uint64_t tag;
    bool reserved; /* It has a place in the queue, however full that is. */
    /* Attempts that were already made at the same data. The backoff window goes on from there. */
    uint16_t earlier_attempts;
} ssk_packet;

/* Why a packet left its sender. */
typedef enum ssk_departure {
    SSK_DEPARTURE_SENT, /* No acknowledgement was asked for. */
    SSK_DEPARTURE_ACKNOWLEDGED,
    SSK_DEPARTURE_GAVE_UP,
    SSK_DEPARTURE_QUEUE_FULL,
    SSK_DEPARTURE_OFF,
} ssk_departure;

typedef struct ssk_frame {
    const ssk_format *format; /* Of this frame. It is valid while the sending radio exists. */
    uint64_t from;
    uint64_t to;
    /* An acknowledgement repeats the next three from its data frame. */
    uint64_t sequence; /* Counts the sender's packets. */
    uint64_t tag;      /* The packet's. */
    uint16_t attempt;  /* 0 for the first transmission, 1 for the first retry. */
    bool ack;
    bool wants_ack;
    uint32_t bytes; /* On the air, header included. */
    int64_t sent_ns;
    int64_t airtime_ns;
    double tx_power_dbm; /* Its sender's, when it was sent. */
    /* A data symbol's power is tx_power / (1 + excess). It is 0 without fixed_mean_power. */
    double excess;
    uint32_t mode_key; /* A hash of its mode's name, or 0 from a radio without modes. */
    uint16_t mode;     /* The place of that mode in its sender's list. */
    bool overlapped;   /* Only in a frame that is judged: another signal met it at the receiver. */
} ssk_frame;

/* A transmission, as one receiver meets it. The first three members are enough: with the others at
 * zero, it meets the channel that a network has by default between nodes at rest. */
typedef struct ssk_arrival {
    ssk_frame frame; /* Of a foreign signal only airtime_ns is set. */
    int64_t start_ns;
    double snr_lin; /* Mean received power, over the noise in a band as wide as the symbol rate. */
    /* The channel's largest Doppler shift, SSK_NO_DOPPLER or SSK_FROZEN_CHANNEL. */
    double doppler_hz;
    double doppler_cycles; /* Its integral from time 0. With 0, the shift has always been this. */
    /* The parts of those two that come from the receiver's own motion. */
    double receiver_doppler_hz;
    double receiver_doppler_cycles;
    /* A foreign signal is flat between these offsets from the carrier. If they are equal it is
     * white, and snr_lin is its density over the noise's. */
    double band_low_hz;
    double band_high_hz;
    ssk_line_of_sight line_of_sight; /* In Rician fading. */
} ssk_arrival;

/* Every block draws a new channel. */
#define SSK_NO_DOPPLER (-1.0)
/* In an arrival: a shift of 0, so the channel stays as it is. */
#define SSK_FROZEN_CHANNEL (-4.0)

/* What became of a frame at its addressee. */
typedef enum ssk_verdict {
    SSK_VERDICT_RECEIVED,
    SSK_VERDICT_BIT_ERRORS,
    SSK_VERDICT_TOO_WEAK,     /* Below lock_snr. */
    SSK_VERDICT_BUSY,         /* The receiver was locked on to another frame, */
    SSK_VERDICT_CAPTURED,     /* or a stronger one took the lock. */
    SSK_VERDICT_COLLISION,    /* Without capture: it overlapped a signal of at least lock_snr. */
    SSK_VERDICT_TRANSMITTING, /* Radios are half duplex. */
    SSK_VERDICT_OFF,
} ssk_verdict;

/* Each in its enum's order, ending with NULL. */
extern const char *const ssk_departure_names[];
extern const char *const ssk_verdict_names[];

SSK_END_DECLS
#endif
