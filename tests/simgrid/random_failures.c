/* Messages at random, with timeouts and a gateway that comes and goes, on a lossy channel. */
#include "fixture.h"

#include <ssk/core/stream.h>

#include <simgrid/comm.h>
#include <simgrid/engine.h>

#define MESSAGES 60
#define SPAN_MS 4000

static message draw_message(ssk_stream *stream)
{
    static const char *const ends[] = {"sensor", "other", "server"};
    const size_t from = ssk_stream_below(stream, 3);
    message msg = {.from = ends[from], .to = ends[(from + 1 + ssk_stream_below(stream, 2)) % 3]};
    msg.bytes = 1 + ssk_stream_below(stream, 20000);
    msg.start_s = (double)ssk_stream_below(stream, SPAN_MS) / 1e3;
    msg.timeout_s = (double)(ssk_stream_below(stream, 2) * ssk_stream_below(stream, 200)) / 1e3;
    return msg;
}

/* Every message ends, at both ends at once, and none is faster than a clean link allows. */
START_TEST(every_message_meets_one_fate)
{
    ssk_stream stream = ssk_stream_open((ssk_seed){1, (uint64_t)_i}, (ssk_key){0});
    ssk_simgrid_config config = clean_config();
    config.network.mac.type = (ssk_mac_type)_i;
    config.network.path_loss.snr_db = 25;
    config.resends = 2;
    load(STAR_PLATFORM, PLAIN_WIRES);
    enable(config);
    message sent[MESSAGES];
    for (size_t i = 0; i < MESSAGES; i++) {
        sent[i] = draw_message(&stream);
        post(&sent[i]);
    }
    for (int i = 1; i <= 3; i++) {
        switch_host("gateway", i, false);
        switch_host("gateway", i + 0.1, true);
    }
    simgrid_run();
    size_t fates[SG_ERROR_VM + 1] = {0};
    for (const message *msg = sent; msg < sent + MESSAGES; msg++) {
        ck_that(msg->put_result >= 0 && msg->get_result >= 0 && msg->put_s == msg->get_s);
        ck_that((msg->put_result == SG_OK) == (msg->get_result == SG_OK));
        const bool wired = !strcmp(msg->from, "server") || !strcmp(msg->to, "server");
        const double least_s = hop_s(msg->bytes) + (wired ? wire_s(1) : hop_s(msg->bytes));
        ck_that(msg->get_result != SG_OK || msg->get_s > msg->start_s + least_s - 1e-8);
        fates[msg->put_result]++;
    }
    ck_that(fates[SG_OK] && fates[SG_ERROR_TIMEOUT] && fates[SG_ERROR_NETWORK]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_message_meets_one_fate, 0, SSK_MAC_TDMA + 1);
}
