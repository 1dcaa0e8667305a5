#include "radio/goodput.h"

#include "mac/protocols.h"
#include "radio/acknowledgement.h"

#define TIE_BREAK 1e-3
/* Later attempts than those that are this rare are left out. */
#define NEGLIGIBLE 1e-6

double ssk_exchange_ns(const ssk_radio_config *sender, size_t mode, size_t bytes,
                       const ssk_radio_config *receiver, const ssk_mac_config *mac)
{
    double exchange_ns = (double)ssk_airtime_ns(sender, ssk_radio_format_at(sender, mode), bytes);
    if (mac->retries > 0) {
        exchange_ns += (double)(mac->turnaround_ns +
                                ssk_ack_airtime_ns(sender, mode, receiver, mac->ack_bytes));
    }
    return exchange_ns;
}

double ssk_packet_rate(const ssk_mac_config *mac, double exchange_ns, double arrives,
                       double acknowledged)
{
    const ssk_mac_protocol *protocol = ssk_mac_protocol_of(mac);
    double time_ns = TIE_BREAK * exchange_ns;
    double unacknowledged = 1;
    double undelivered = 1;
    for (size_t attempt = 0; attempt <= mac->retries && unacknowledged > NEGLIGIBLE; attempt++) {
        time_ns += unacknowledged * protocol->mean_attempt_ns(mac, attempt, exchange_ns);
        unacknowledged *= 1 - acknowledged;
        undelivered *= 1 - arrives;
    }
    return (1 - undelivered) / time_ns;
}
