#include "route.h"

#include <simgrid/host.h>
#include <simgrid/link.h>

bool ssk_sg_route_has_air_link(const ssk_sg_setup *setup, const ssk_sg_path *path)
{
    for (size_t i = 0; i < path->link_count && path->from != path->to; i++) {
        if (ssk_sg_find_air_link(setup, path->links[i])) {
            return true;
        }
    }
    return false;
}

/* The legs so far, which end at last_host. */
typedef struct leg_list {
    const_sg_host_t last_host;
    ssk_sg_leg *legs;
    size_t count;
    /* Of the air links since the last leg, the first, or NULL; and the latest of all. */
    const ssk_simgrid_air *first_air_link;
    const ssk_simgrid_air *last_air_link;
} leg_list;

static void add_leg(const ssk_sg_setup *setup, leg_list *list, const_sg_host_t to, bool wired)
{
    if (to == list->last_host) {
        return;
    }
    ssk_sg_leg *leg = &list->legs[list->count++];
    *leg = (ssk_sg_leg){.from = list->last_host, .to = to, .wired = wired};
    list->last_host = to;
    if (!wired) {
        const ssk_simgrid_air *first =
            list->first_air_link ? list->first_air_link : list->last_air_link;
        leg->first_air_link = (size_t)(first - setup->air_links);
        leg->last_air_link = (size_t)(list->last_air_link - setup->air_links);
        list->first_air_link = NULL;
    }
}

static bool is_wire(const ssk_sg_setup *setup, const ssk_sg_path *path, size_t link)
{
    return link < path->link_count && !ssk_sg_find_air_link(setup, path->links[link]);
}

/* A leg ends at each air link's gateway, and at the route's end. */
static ssk_status find_legs(const ssk_sg_setup *setup, const ssk_sg_path *path, leg_list *list,
                            ssk_error *error)
{
    for (size_t i = 0; i < path->link_count; i++) {
        const ssk_simgrid_air *air_link = ssk_sg_find_air_link(setup, path->links[i]);
        if (!air_link) {
            continue;
        }
        list->first_air_link = list->first_air_link ? list->first_air_link : air_link;
        list->last_air_link = air_link;
        const bool after_wire = i > 0 && is_wire(setup, path, i - 1);
        const bool before_wire = is_wire(setup, path, i + 1);
        if (air_link->gateway) {
            add_leg(setup, list, air_link->gateway, after_wire);
        } else if (after_wire || before_wire) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the air link \"%s\" meets a wire, and so needs an ssk/gateway",
                            sg_link_get_name(air_link->link));
        }
        const bool is_last = i + 1 == path->link_count;
        if (is_last) {
            add_leg(setup, list, path->to, false);
        }
        const bool came_by_radio = list->count > 0 && !list->legs[list->count - 1].wired;
        if ((before_wire || is_last) && !came_by_radio) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the air link \"%s\" is entered and left at \"%s\"; a bridge needs two "
                            "air links in a row, each with its own ssk/gateway",
                            sg_link_get_name(air_link->link), sg_host_get_name(list->last_host));
        }
    }
    add_leg(setup, list, path->to, true);
    for (const ssk_sg_leg *leg = list->legs; leg < list->legs + list->count; leg++) {
        size_t node = 0;
        if (!leg->wired) {
            SSK_TRY(ssk_sg_require_node(setup, leg->from, &node, error));
            SSK_TRY(ssk_sg_require_node(setup, leg->to, &node, error));
        }
    }
    return SSK_OK;
}

ssk_status ssk_sg_route_cut(const ssk_sg_setup *setup, const ssk_sg_path *path, ssk_sg_leg *legs,
                            size_t *count, ssk_error *error)
{
    leg_list list = {.last_host = path->from, .legs = legs};
    ssk_error cause;
    if (find_legs(setup, path, &list, &cause) != SSK_OK) {
        return SSK_FAIL(error, cause.status, "on the route from \"%s\" to \"%s\", %s",
                        sg_host_get_name(path->from), sg_host_get_name(path->to), cause.message);
    }
    *count = list.count;
    return SSK_OK;
}
