/* To add a metric, name it at the end of ssk_figure, give it a row here, and have the ledger set
 * its value. */
#include <ssk/models/metrics.h>

#include <math.h>

static double delivered(const ssk_figures *run)
{
    return run->of[SSK_DELIVERED];
}

static double settled(const ssk_figures *run)
{
    return run->of[SSK_OFFERED] - run->of[SSK_IN_FLIGHT];
}

static double addressees(const ssk_figures *run)
{
    return run->addressees;
}

static double symbols(const ssk_figures *run)
{
    return run->symbols;
}

static double bits(const ssk_figures *run)
{
    return run->bits;
}

static double radiated_j(const ssk_figures *run)
{
    return run->energy_j;
}

static double consumed_j(const ssk_figures *run)
{
    return run->of[SSK_CONSUMED_ENERGY_J];
}

// clang-format off
const ssk_metric ssk_metrics[SSK_FIGURE_COUNT] = {
    [SSK_OFFERED] = {"offered", "", "packets offered",
        .help = "Packets, counted once for each intended receiver, unless their fate was settled "
                "during the warm-up. It is the sum of the next five"},
    [SSK_DELIVERED] = {"delivered", "", "packets delivered",
        .help = "Packets that arrived, even if the sender missed the acknowledgements and gave up"},
    [SSK_DROPPED_QUEUE] = {"dropped_queue", "", "dropped in a queue",
        .help = "Packets lost to a full queue"},
    [SSK_DROPPED_LINK] = {"dropped_link", "", "dropped on a link",
        .help = "Packets lost on the air"},
    [SSK_DROPPED_ROUTE] = {"dropped_route", "", "without a route",
        .help = "Packets lost for want of a route"},
    [SSK_IN_FLIGHT] = {"in_flight", "", "still on their way",
        .help = "Packets still on their way at the end"},
    [SSK_FRAMES] = {"frames", "", "data frames",
        .help = "Data frames that end after the warm-up, and whose fate is known at the end"},
    [SSK_DELIVERY_RATIO] = {"delivery_ratio", "%", "delivery ratio", "delivered",
        .help = "`delivered` / (`offered` - `in_flight`)",
        .pooling = SSK_POOL_PACKET_SHARE, .part = delivered, .whole = settled,
        .shown = SSK_SHOWN_ALWAYS},
    [SSK_GOODPUT_BPS] = {"goodput_bps", "b/s", "goodput",
        .help = "Distinct payload bits that arrive end to end after the warm-up, over the time that "
                "is counted",
        .pooling = SSK_POOL_DELIVERIES, .shown = SSK_SHOWN_ALWAYS,
        .objective = "goodput", .more_is_better = true},
    [SSK_DELAY_MEAN_S] = {"delay_mean_s", "s", "mean delay",
        .help = "From a packet's creation to its first delivery",
        .pooling = SSK_POOL_DELAY, .whole = delivered, .shown = SSK_SHOWN_ALWAYS,
        .objective = "delay"},
    [SSK_DELAY_P95_S] = {"delay_p95_s", "s", "95th percentile of delay",
        .help = "The 95th percentile of the delay, to within 0.05 %",
        .pooling = SSK_POOL_PERCENTILE, .whole = delivered, .tail = 0.05},
    [SSK_FRAME_ERROR_RATE] = {"frame_error_rate", "%", "frame error rate", "frames lost",
        .help = "Data frames lost at their addressee, for any cause. A broadcast counts at every "
                "other node",
        .pooling = SSK_POOL_FRAME_SHARE, .whole = addressees, .shown = SSK_SHOWN_ALWAYS},
    [SSK_PILOT_AIRTIME_SHARE] = {"pilot_airtime_share", "%", "pilots' airtime",
        .help = "Pilot time over all transmit time",
        .pooling = SSK_POOL_FRACTION, .whole = symbols},
    [SSK_ENERGY_PER_BIT_J] = {"energy_per_bit_j", "J", "radiated energy per bit",
        .help = "All radiated energy, with pilots, acknowledgements and retries, for each delivered "
                "payload bit",
        .pooling = SSK_POOL_PER_DELIVERY, .part = radiated_j, .whole = bits, .objective = "energy"},
    [SSK_FAIRNESS] = {"fairness", "", "fairness",
        .help = "Jain's index of the flows' goodputs",
        .pooling = SSK_POOL_FRACTION},
    [SSK_LOST_NOISE] = {"lost_noise", "", "frames lost to noise",
        .help = "Data frames that their addressee received alone, but with errors"},
    [SSK_LOST_INTERFERENCE] = {"lost_interference", "", "frames lost to interference",
        .help = "Data frames that it received with errors under another signal, however weak; and "
                "with `capture: false`, collisions"},
    [SSK_LOST_BUSY] = {"lost_busy", "", "frames to a busy radio",
        .help = "Data frames lost while their addressee was sending, or locked on to another frame"},
    [SSK_LOST_WEAK] = {"lost_weak", "", "frames too weak",
        .help = "Data frames below `lock_snr`, or to a node that is absent. These four add up to "
                "the frames lost"},
    [SSK_CONSUMED_ENERGY_J] = {"consumed_energy_j", "J", "consumed energy",
        .help = "All that the radios draw",
        .not_for_flows = true, .shown = SSK_SHOWN_NEVER},
    [SSK_CONSUMED_ENERGY_PER_BIT_J] = {"consumed_energy_per_bit_j", "J", "consumed energy per bit",
        .help = "The consumed energy for each delivered payload bit",
        .pooling = SSK_POOL_PER_DELIVERY, .part = consumed_j, .whole = bits, .not_for_flows = true,
        .objective = "consumed-energy"},
    [SSK_AMPLIFIER_ENERGY_SHARE] = {"amplifier_energy_share", "%", "amplifiers' energy",
        .help = "The amplifiers' share of the consumed energy",
        .pooling = SSK_POOL_FRACTION, .whole = consumed_j, .not_for_flows = true,
        .shown = SSK_SHOWN_NEVER},
    [SSK_TX_CHAIN_ENERGY_SHARE] = {"tx_chain_energy_share", "%", "transmit chains' energy",
        .help = "The transmit chains' share of the consumed energy",
        .pooling = SSK_POOL_FRACTION, .whole = consumed_j, .not_for_flows = true,
        .shown = SSK_SHOWN_NEVER},
    [SSK_LISTENING_ENERGY_SHARE] = {"listening_energy_share", "%", "listening energy",
        .help = "The receive chains' share of the consumed energy. The rest is the base power and "
                "sleep",
        .pooling = SSK_POOL_FRACTION, .whole = consumed_j, .not_for_flows = true,
        .shown = SSK_SHOWN_NEVER},
    [SSK_LOST_ACKS] = {"lost_acks", "", "acknowledgements lost",
        .help = "Acknowledgements that did not arrive"},
};
// clang-format on

ssk_quotient ssk_figures_quotient(const ssk_figures *figures, ssk_figure figure)
{
    if ((unsigned)figure >= SSK_FIGURE_COUNT) {
        return (ssk_quotient){NAN, NAN};
    }
    const ssk_metric *metric = &ssk_metrics[figure];
    const double whole = metric->whole ? metric->whole(figures) : 1;
    const double part = metric->part ? metric->part(figures) : figures->of[figure] * whole;
    return isnan(part) ? (ssk_quotient){0, 0} : (ssk_quotient){part, whole};
}
