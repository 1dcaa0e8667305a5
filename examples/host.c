/* A whole simulator around two radios: it keeps the clock, makes packets, and carries frames from
 * one radio to the other at an SNR that it knows. Usage: host [SEED] */
#include <ssk/core/units.h>
#include <ssk/models/radio.h>
#include <stdio.h>
#include <stdlib.h>

#define PACKETS 4000
#define PERIOD_NS 250000000
#define SNR_DB 15

typedef struct node {
    struct host *host;
    ssk_radio *radio;
    int64_t timer_ns;
} node;

typedef struct host {
    node nodes[2]; /* A node's address is its place here. */
    int64_t now_ns;
    ssk_error failure; /* The first one inside a callback. */
    int frames;
    int lost_frames;
} host;

static void set_timer(void *context, int64_t time_ns)
{
    ((node *)context)->timer_ns = time_ns;
}

/* The arrival's other members stay at zero, which gives the fading of two nodes at rest. */
static void transmit(void *context, const ssk_frame *frame)
{
    host *all = ((node *)context)->host;
    const ssk_arrival arrival = {
        .frame = *frame, .start_ns = all->now_ns, .snr_lin = ssk_db_to_lin(SNR_DB)};
    if (all->failure.status == SSK_OK) {
        ssk_radio_hear(all->nodes[1 - frame->from].radio, all->now_ns, &arrival, &all->failure);
    }
}

static void judge(void *context, const ssk_frame *frame, ssk_verdict verdict, double sinr_lin)
{
    (void)sinr_lin;
    host *all = ((node *)context)->host;
    all->frames += !frame->ack;
    all->lost_frames += !frame->ack && verdict != SSK_VERDICT_RECEIVED;
}

static ssk_status make_radios(host *all, uint64_t seed, ssk_link **link, ssk_error *error)
{
    ssk_radio_setup setup = {
        .radio = ssk_radio_defaults(), .mac = ssk_mac_defaults(), .seed = {.seed = seed}};
    setup.mac.retries = 0;
    setup.mac.header_bytes = 0;
    const ssk_fading fading = ssk_fading_defaults();
    const ssk_link_config config = ssk_radio_link(&setup.radio, &fading);
    SSK_TRY(ssk_link_create(&config, link, error));
    setup.link = *link;
    for (node *each = all->nodes; each < all->nodes + 2; each++, setup.address++) {
        *each = (node){.host = all, .timer_ns = SSK_NEVER_NS};
        setup.host = (ssk_radio_host){
            .context = each, .set_timer = set_timer, .transmit = transmit, .judge = judge};
        SSK_TRY(ssk_radio_create(&setup, &each->radio, error));
    }
    return SSK_OK;
}

/* Wakes the radios in the order of their timers, and then sets the clock to that time. */
static ssk_status run_until(host *all, int64_t time_ns, ssk_error *error)
{
    while (all->failure.status == SSK_OK) {
        const node *next = &all->nodes[all->nodes[1].timer_ns < all->nodes[0].timer_ns];
        if (next->timer_ns >= time_ns) {
            all->now_ns = time_ns;
            return SSK_OK;
        }
        all->now_ns = next->timer_ns;
        SSK_TRY(ssk_radio_wake(next->radio, all->now_ns, error));
    }
    *error = all->failure;
    return error->status;
}

static ssk_status send_packets(host *all, ssk_error *error)
{
    for (int64_t i = 1; i <= PACKETS; i++) {
        const ssk_packet packet = {.to = 1, .bytes = 256};
        SSK_TRY(ssk_radio_send(all->nodes[0].radio, all->now_ns, &packet, error));
        SSK_TRY(run_until(all, i * PERIOD_NS, error));
    }
    return SSK_OK;
}

int main(int count, char **arguments)
{
    host all = {0};
    ssk_link *link = NULL;
    ssk_error error;
    ssk_status status =
        make_radios(&all, count > 1 ? strtoull(arguments[1], NULL, 10) : 1, &link, &error);
    status = status == SSK_OK ? send_packets(&all, &error) : status;
    ssk_radio_destroy(all.nodes[0].radio);
    ssk_radio_destroy(all.nodes[1].radio);
    ssk_link_destroy(link);
    if (status != SSK_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("%d of %d frames lost\n", all.lost_frames, all.frames);
    return 0;
}
