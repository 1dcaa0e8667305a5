/* A message over a run of wires. With a latency L, and a rate R that SimGrid's sharing gives it,
 * frames that reach its start at the times t[k] are all through at
 *
 *     max over k of  t[k] + L + (the bytes from frame k on) / R.
 *
 * SimGrid's communication waits out L once, from the first frame's arrival. Later frames wait it
 * out here, and the communication pauses whenever it has caught up with them. */
#include "leg.h"

#include "state.h"

#include <ssk/core/array.h>
#include <ssk/core/units.h>

#include <simgrid/host.h>

#include <math.h>

static void offer(ssk_sg_wired_leg *wired, uint64_t arrived, int64_t now_ns)
{
    if (arrived > wired->offered) {
        ssk_error error;
        const ssk_event event = {.time_ns = now_ns, .detail = arrived};
        ssk_sg_require(ssk_event_queue_push(&wired->offers, event, &error), &error);
        wired->offered = arrived;
    }
}

static int64_t next_release_ns(const ssk_sg_wired_leg *wired)
{
    return wired->knows_latency && wired->offers.count > 0
               ? wired->offers.heap[0].time_ns + wired->latency_ns
               : SSK_NEVER_NS;
}

static void release(ssk_sg_wired_leg *wired, int64_t now_ns)
{
    ssk_event event;
    while (next_release_ns(wired) <= now_ns && ssk_event_queue_pop(&wired->offers, &event)) {
        wired->released = event.detail;
    }
}

static void start(ssk_sg_plugin *plugin, ssk_sg_leg_state *leg)
{
    leg->failed = !sg_host_is_on(leg->route.from) || !sg_host_is_on(leg->route.to);
    if (!leg->failed) {
        plugin->transfers.starting_wire = true;
        leg->wired.wire = ssk_sg_wire_start(leg->route.from, leg->route.to, leg->bytes);
        plugin->transfers.starting_wire = false;
        leg->wired.has_started = true;
        leg->wired.started_ns = plugin->clock.now_ns;
    }
}

/* Lets the wire flow for as long as it has released bytes to carry. */
static void throttle(ssk_sg_leg_state *leg, bool is_running)
{
    ssk_sg_wired_leg *wired = &leg->wired;
    /* Only SimGrid says when the last byte is through. */
    const double passed =
        fmin(ssk_sg_wire_passed(wired->wire), (double)SSK_MIN(wired->released, leg->bytes - 1));
    const bool has_work = is_running && passed < (double)wired->released;
    const bool is_paused = ssk_sg_wire_get_state(wired->wire) == SSK_SG_WIRE_PAUSED;
    leg->passed = SSK_MAX(leg->passed, (uint64_t)passed);
    if (has_work && is_paused) {
        ssk_sg_wire_resume(wired->wire);
    } else if (!has_work && !is_paused) {
        ssk_sg_wire_pause(wired->wire, passed);
    }
}

void ssk_sg_wired_leg_advance(ssk_sg_plugin *plugin, ssk_sg_leg_state *leg, uint64_t arrived,
                              bool is_running)
{
    const int64_t now_ns = plugin->clock.now_ns;
    ssk_sg_wired_leg *wired = &leg->wired;
    offer(wired, arrived, now_ns);
    if (!wired->has_started && wired->offered > 0 && is_running) {
        start(plugin, leg);
    }
    if (!wired->has_started) {
        return;
    }
    const ssk_sg_wire_state state =
        wired->wire ? ssk_sg_wire_get_state(wired->wire) : SSK_SG_WIRE_DONE;
    leg->failed |= state == SSK_SG_WIRE_FAILED;
    if (leg->failed || state == SSK_SG_WIRE_IN_LATENCY) {
        return;
    }
    if (!wired->knows_latency) {
        wired->knows_latency = true;
        wired->latency_ns = now_ns - wired->started_ns;
        ssk_sg_wire_update_accounts(wired->wire);
    }
    release(wired, now_ns);
    if (state != SSK_SG_WIRE_DONE) {
        throttle(leg, is_running);
        return;
    }
    /* SimGrid ends a communication early if what is left would take under a nanosecond. */
    leg->passed = wired->released;
    if (wired->wire) {
        ssk_sg_wire_end(wired->wire);
        wired->wire = NULL;
    }
}

bool ssk_sg_wired_leg_is_busy(const ssk_sg_leg_state *leg)
{
    const ssk_sg_wired_leg *wired = &leg->wired;
    return wired->offers.count > 0 ||
           (wired->wire && ssk_sg_wire_get_state(wired->wire) != SSK_SG_WIRE_PAUSED);
}

int64_t ssk_sg_wired_leg_due_ns(const ssk_sg_leg_state *leg, uint64_t awaited, int64_t now_ns)
{
    const ssk_sg_wired_leg *wired = &leg->wired;
    const ssk_sg_wire_state state =
        wired->wire ? ssk_sg_wire_get_state(wired->wire) : SSK_SG_WIRE_PAUSED;
    if (state == SSK_SG_WIRE_DONE || state == SSK_SG_WIRE_FAILED) {
        return now_ns;
    }
    const uint64_t goal = awaited > 0 ? SSK_MIN(awaited, wired->released) : wired->released;
    if (state != SSK_SG_WIRE_FLOWING || goal == leg->bytes) {
        return next_release_ns(wired);
    }
    const double wait_ns = ceil(1e9 * ((double)goal - ssk_sg_wire_passed(wired->wire)) /
                                ssk_sg_wire_rate(wired->wire));
    if (!(wait_ns < (double)(SSK_NEVER_NS - now_ns))) {
        return next_release_ns(wired);
    }
    return SSK_MIN(next_release_ns(wired), now_ns + (int64_t)fmax(wait_ns, 0));
}

void ssk_sg_wired_leg_end(ssk_sg_leg_state *leg)
{
    if (leg->wired.wire) {
        ssk_sg_wire_end(leg->wired.wire);
    }
    ssk_event_queue_free(&leg->wired.offers);
    leg->wired = (ssk_sg_wired_leg){0};
}
