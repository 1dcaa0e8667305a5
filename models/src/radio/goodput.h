/* What a mode is worth on a link that is alone on the medium. */
#ifndef SSK_RADIO_GOODPUT_H
#define SSK_RADIO_GOODPUT_H

#include <ssk/models/radio.h>

/* The airtime of a data frame, and of the turnaround and acknowledgement after it, if any. */
double ssk_exchange_ns(const ssk_radio_config *sender, size_t mode, size_t bytes,
                       const ssk_radio_config *receiver, const ssk_mac_config *mac);

/* Packets delivered in a nanosecond, by a sender that always has one. An attempt's data arrive with
 * the probability d, and it is acknowledged with the probability a. With R retries, where attempt k
 * takes T_k,
 *
 *     rate = (1 - (1 - d)^(R+1)) / sum over k <= R of (1 - a)^k T_k.
 *
 * Of two modes that fill the same slot equally well, the shorter one comes out slightly ahead. */
double ssk_packet_rate(const ssk_mac_config *mac, double exchange_ns, double arrives,
                       double acknowledged);

#endif
