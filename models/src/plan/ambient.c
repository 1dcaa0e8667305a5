#include "plan/ambient.h"

#include <ssk/core/array.h>
#include <ssk/models/course.h>
#include <ssk/models/doppler.h>

#include <math.h>
#include <stdlib.h>

#define RECENT_PAIRS 32768
/* A kept sum stays this far behind, as a radio also asks for the frames that it has missed. */
#define LAG_S 0.25

static ssk_status add_spell(const ssk_ambient *ambient, ssk_spell_list *list, ssk_slow_spell spell,
                            ssk_error *error)
{
    spell.from_s = fmax(spell.from_s, 0);
    if (spell.speed >= ambient->speed || spell.until_s <= spell.from_s) {
        return SSK_OK;
    }
    if (list->count > 0) {
        ssk_slow_spell *last = &list->spells[list->count - 1];
        if (last->speed == spell.speed && last->until_s == spell.from_s) {
            last->until_s = spell.until_s;
            return SSK_OK;
        }
    }
    SSK_TRY(SSK_RESERVE(list->spells, list->capacity, list->count + 1, error));
    list->spells[list->count++] = spell;
    return SSK_OK;
}

/* Leg k ends at waypoint k. The first and the last are the rests before and after the course. */
static ssk_status add_legs(ssk_ambient *ambient, ssk_spell_list *list, const ssk_course *course,
                           size_t first_leg, ssk_error *error)
{
    for (size_t leg = first_leg; course->count > 0 && leg <= course->count; leg++) {
        ssk_slow_spell spell = {leg > 0 ? course->waypoints[leg - 1].time_s : 0,
                                leg < course->count ? course->waypoints[leg].time_s : INFINITY, 0};
        if (leg > 0 && leg < course->count) {
            spell.speed = ssk_course_leg_speed(course, leg - 1);
        }
        SSK_TRY(add_spell(ambient, list, spell, error));
    }
    if (!ambient->recent && list->count > 4) {
        ambient->recent = calloc(RECENT_PAIRS, sizeof *ambient->recent);
        if (!ambient->recent) {
            return SSK_FAIL_MEMORY(error);
        }
    }
    return SSK_OK;
}

ssk_status ssk_ambient_add_node(ssk_ambient *ambient, const ssk_course *course, ssk_error *error)
{
    SSK_TRY(SSK_RESERVE(ambient->nodes, ambient->node_capacity, ambient->node_count + 1, error));
    return add_legs(ambient, &ambient->nodes[ambient->node_count++], course, 0, error);
}

/* The kept sums lag behind the present, and so stay right. */
ssk_status ssk_ambient_follow(ssk_ambient *ambient, size_t node, const ssk_course *course,
                              size_t waypoint, ssk_error *error)
{
    ssk_spell_list *list = &ambient->nodes[node];
    const double time_s = course->waypoints[waypoint].time_s;
    while (list->count > 0 && list->spells[list->count - 1].from_s >= time_s) {
        list->count--;
    }
    if (list->count > 0) {
        ssk_slow_spell *last = &list->spells[list->count - 1];
        last->until_s = fmin(last->until_s, time_s);
    }
    /* A course with no earlier waypoint has been at rest until now. */
    return add_legs(ambient, list, course, waypoint == 0 && list->count == 0 ? 0 : waypoint + 1,
                    error);
}

void ssk_ambient_free(ssk_ambient *ambient)
{
    for (size_t node = 0; node < ambient->node_count; node++) {
        free(ambient->nodes[node].spells);
    }
    free(ambient->nodes);
    free(ambient->recent);
}

static size_t spells_of(const ssk_ambient *ambient, size_t node, const ssk_slow_spell **spells)
{
    static const ssk_slow_spell always = {0, INFINITY, 0};
    *spells = node == SSK_AT_REST ? &always : ambient->nodes[node].spells;
    return node == SSK_AT_REST ? 1 : ambient->nodes[node].count;
}

ssk_ends ssk_ambient_added_m(const ssk_ambient *ambient, size_t sender, size_t receiver,
                             double time_s)
{
    const ssk_slow_spell *of_sender = NULL;
    const ssk_slow_spell *of_receiver = NULL;
    const size_t sender_count = spells_of(ambient, sender, &of_sender);
    const size_t receiver_count = spells_of(ambient, receiver, &of_receiver);
    ssk_pair_sum sum = {.pair = ((uint64_t)sender << 32 | receiver) + 1};
    ssk_pair_sum *kept =
        ambient->recent ? &ambient->recent[ssk_hash_mix(0, sum.pair) % RECENT_PAIRS] : NULL;
    if (kept && kept->pair == sum.pair && kept->time_s <= time_s) {
        sum = *kept;
    }
    while (sum.next_of_sender < sender_count && sum.next_of_receiver < receiver_count) {
        const ssk_slow_spell *a = &of_sender[sum.next_of_sender];
        const ssk_slow_spell *b = &of_receiver[sum.next_of_receiver];
        sum.time_s = SSK_MIN(a->until_s, b->until_s);
        const double both_s = SSK_MIN(sum.time_s, time_s) - SSK_MAX(a->from_s, b->from_s);
        if (both_s > 0) {
            const ssk_ends raised =
                ssk_fading_speeds((ssk_ends){a->speed, b->speed}, ambient->speed);
            sum.added_m.sender += (raised.sender - a->speed) * both_s;
            sum.added_m.receiver += (raised.receiver - b->speed) * both_s;
        }
        if (sum.time_s >= time_s) {
            break;
        }
        sum.next_of_sender += a->until_s == sum.time_s;
        sum.next_of_receiver += b->until_s == sum.time_s;
        if (kept && sum.time_s <= time_s - LAG_S) {
            *kept = sum;
        }
    }
    return sum.added_m;
}
