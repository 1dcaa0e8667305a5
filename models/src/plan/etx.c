/* A link's expected transmission count: one over the chance that a frame and its acknowledgement
 * both arrive. The chances are measured with the block fidelity and a seed of their own, whatever
 * the run uses, so that all fidelities and replications get the same routes. */
#include "plan/state.h"

#include <ssk/core/units.h>

#include <stdlib.h>

#define TRIALS 512
#define HIGHEST_DB 80

typedef struct probe {
    size_t from; /* Radios. */
    size_t to;
    bool ack;
} probe;

static ssk_status link_of(ssk_plan *plan, size_t radio, ssk_link **link, ssk_error *error)
{
    ssk_etx *etx = &plan->router.etx;
    if (!etx->links) {
        etx->links = calloc(plan->network.radio_count, sizeof(ssk_link *));
        if (!etx->links) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    if (!etx->links[radio]) {
        ssk_link_config config =
            ssk_radio_link(&plan->network.radios[radio], &plan->network.fading);
        config.fidelity =
            config.fading.model == SSK_FADING_MGF ? SSK_FIDELITY_ABEP : SSK_FIDELITY_BLOCK;
        SSK_TRY(ssk_link_create(&config, &etx->links[radio], error));
    }
    *link = etx->links[radio];
    return SSK_OK;
}

static ssk_status measure(ssk_plan *plan, probe of, int snr_db, double *chance, ssk_error *error)
{
    const ssk_network *network = &plan->network;
    const uint64_t key = ssk_pair_key(of.from << 17 | of.to << 1 | of.ack, (uint32_t)snr_db);
    uint64_t count = ssk_map_get(&plan->router.etx.successes, key);
    if (count == 0) {
        ssk_link *link = NULL;
        SSK_TRY(link_of(plan, of.to, &link, error));
        const size_t data = network->mac.header_bytes + network->mac.max_payload_bytes;
        ssk_reception reception = {
            .frame = {.format = &network->radios[of.from].format,
                      .bytes = of.ack ? network->mac.ack_bytes : data,
                      .snr_lin = ssk_db_to_lin(snr_db),
                      .motion = {network->doppler_hz != SSK_NO_DOPPLER,
                                 fmax(0, network->doppler_hz) / network->radios->symbol_rate_hz,
                                 0}},
            .first_error_only = true};
        for (count = 1; reception.frame.sender < TRIALS; reception.frame.sender++) {
            ssk_outcome outcome;
            SSK_TRY(ssk_plan_poll(plan, error));
            SSK_TRY(ssk_link_receive(link, &reception, &outcome, error));
            count += outcome.bit_errors == 0;
        }
        SSK_TRY(ssk_map_set(&plan->router.etx.successes, key, count, error));
    }
    *chance = (double)(count - 1) / TRIALS;
    return SSK_OK;
}

/* Multiplies `chance` by that of one frame, interpolated between whole decibels. */
static ssk_status pass(ssk_plan *plan, size_t from, size_t to, bool ack, int64_t time_ns,
                       double *chance, ssk_error *error)
{
    const probe of = {plan->sites[from].radio, plan->sites[to].radio, ack};
    const double snr = ssk_plan_snr_lin(plan, from, to, time_ns);
    if (*chance == 0 || snr < plan->kinds[of.to].lock_lin) {
        *chance = 0;
        return SSK_OK;
    }
    const double snr_db = fmin(ssk_lin_to_db(snr), HIGHEST_DB);
    double below = 0;
    double above = 0;
    SSK_TRY(measure(plan, of, (int)floor(snr_db), &below, error));
    SSK_TRY(measure(plan, of, (int)floor(snr_db) + 1, &above, error));
    *chance *= below + (above - below) * (snr_db - floor(snr_db));
    return SSK_OK;
}

ssk_status ssk_plan_etx(ssk_plan *plan, size_t from, size_t to, int64_t time_ns, double *etx,
                        ssk_error *error)
{
    double chance =
        ssk_plan_is_present(plan, from, time_ns) && ssk_plan_is_present(plan, to, time_ns);
    SSK_TRY(pass(plan, from, to, false, time_ns, &chance, error));
    if (plan->network.mac.retries > 0) {
        SSK_TRY(pass(plan, to, from, true, time_ns, &chance, error));
    }
    *etx = chance * TRIALS >= 1 ? 1 / chance : INFINITY;
    return SSK_OK;
}
