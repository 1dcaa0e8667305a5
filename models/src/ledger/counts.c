#include "ledger/counts.h"

#include <ssk/core/array.h>

#include <math.h>

void ssk_frame_counts_add(ssk_frame_counts *to, const ssk_frame_counts *more)
{
    to->frames += more->frames;
    to->addressees += more->addressees;
    to->receptions += more->receptions;
    for (size_t i = 0; i < SSK_COUNT(to->lost); i++) {
        to->lost[i] += more->lost[i];
    }
    to->lost_acks += more->lost_acks;
    to->symbols += more->symbols;
    to->pilots += more->pilots;
    to->energy_j += more->energy_j;
}

ssk_status ssk_packet_counts_add(ssk_packet_counts *to, const ssk_packet_counts *flow,
                                 ssk_error *error)
{
    for (size_t i = 0; i < SSK_FRAMES; i++) {
        to->totals[i] += flow->totals[i];
    }
    to->bits += flow->bits;
    to->delay_ns += flow->delay_ns;
    to->flows++;
    to->squared_bits += flow->bits * flow->bits;
    return ssk_histogram_merge(&to->delays, &flow->delays, error);
}

static double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

ssk_figures ssk_figures_of(const ssk_row_counts *row, double seconds)
{
    const ssk_packet_counts *packets = &row->packets;
    const ssk_frame_counts *sent = &row->sent;
    ssk_figures figures = {.addressees = sent->addressees,
                           .symbols = sent->symbols,
                           .energy_j = sent->energy_j,
                           .bits = packets->bits};
    for (size_t i = 0; i < SSK_FRAMES; i++) {
        figures.of[i] = packets->totals[i];
    }
    figures.of[SSK_FRAMES] = sent->frames;
    figures.of[SSK_DELIVERY_RATIO] =
        ratio(packets->totals[SSK_DELIVERED],
              packets->totals[SSK_OFFERED] - packets->totals[SSK_IN_FLIGHT]);
    figures.of[SSK_GOODPUT_BPS] = packets->bits / seconds;
    figures.of[SSK_DELAY_MEAN_S] = ratio(packets->delay_ns, packets->totals[SSK_DELIVERED]) / 1e9;
    figures.of[SSK_DELAY_P95_S] = packets->delay_p95_ns / 1e9;
    figures.of[SSK_FRAME_ERROR_RATE] = ratio(sent->addressees - sent->receptions, sent->addressees);
    figures.of[SSK_PILOT_AIRTIME_SHARE] = ratio(sent->pilots, sent->symbols);
    figures.of[SSK_ENERGY_PER_BIT_J] = ratio(sent->energy_j, packets->bits);
    /* Jain's index of the n flows' bits x: (sum of x)^2 / (n sum of x^2) (Jain, Chiu and Hawe,
     * 1984). */
    figures.of[SSK_FAIRNESS] =
        ratio(packets->bits * packets->bits, packets->flows * packets->squared_bits);
    figures.of[SSK_LOST_ACKS] = sent->lost_acks;
    figures.of[SSK_LOST_WEAK] = sent->addressees - sent->receptions;
    for (size_t i = 0; i < SSK_COUNT(sent->lost); i++) {
        figures.of[SSK_LOST_NOISE + i] = sent->lost[i];
        figures.of[SSK_LOST_WEAK] -= sent->lost[i];
    }
    for (size_t i = SSK_CONSUMED_ENERGY_J; i <= SSK_LISTENING_ENERGY_SHARE; i++) {
        figures.of[i] = NAN;
    }
    return figures;
}
