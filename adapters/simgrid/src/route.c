#include "route.h"

#include <simgrid/host.h>
#include <simgrid/link.h>

bool ssk_sg_route_has_air(const ssk_sg_setup *setup, const ssk_sg_path *path)
{
    for (size_t i = 0; i < path->link_count && path->from != path->to; i++) {
        if (ssk_sg_air(setup, path->links[i])) {
            return true;
        }
    }
    return false;
}

typedef struct walk {
    const_sg_host_t at;
    ssk_sg_leg *legs;
    size_t count;
} walk;

static void step(walk *way, const_sg_host_t to, bool wired)
{
    if (to != way->at) {
        way->legs[way->count++] = (ssk_sg_leg){way->at, to, wired};
        way->at = to;
    }
}

static bool is_wire(const ssk_sg_setup *setup, const ssk_sg_path *path, size_t link)
{
    return link < path->link_count && !ssk_sg_air(setup, path->links[link]);
}

static ssk_status cut(const ssk_sg_setup *setup, const ssk_sg_path *path, walk *way,
                      ssk_error *error)
{
    for (size_t i = 0; i < path->link_count; i++) {
        const ssk_simgrid_air *air = ssk_sg_air(setup, path->links[i]);
        if (!air) {
            continue;
        }
        const bool after_wire = i > 0 && is_wire(setup, path, i - 1);
        const bool before_wire = is_wire(setup, path, i + 1);
        if (air->gateway) {
            step(way, air->gateway, after_wire);
        } else if (after_wire || before_wire) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the air link \"%s\" meets a wire, and so needs an ssk/gateway",
                            sg_link_get_name(air->link));
        }
        if (!before_wire && i + 1 == path->link_count) {
            step(way, path->to, false);
        }
        if ((before_wire || i + 1 == path->link_count) &&
            (way->count == 0 || way->legs[way->count - 1].wired)) {
            return SSK_FAIL(error, SSK_INVALID,
                            "the air link \"%s\" is entered and left at \"%s\"; a bridge needs two "
                            "air links in a row, each with its own ssk/gateway",
                            sg_link_get_name(air->link), sg_host_get_name(way->at));
        }
    }
    step(way, path->to, true);
    for (const ssk_sg_leg *leg = way->legs; leg < way->legs + way->count; leg++) {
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
    walk way = {path->from, legs, 0};
    ssk_error cause;
    if (cut(setup, path, &way, &cause) != SSK_OK) {
        return SSK_FAIL(error, cause.status, "on the route from \"%s\" to \"%s\", %s",
                        sg_host_get_name(path->from), sg_host_get_name(path->to), cause.message);
    }
    *count = way.count;
    return SSK_OK;
}
