#include "plan/weak_sum.h"

#include "plan/internal.h"

#include <ssk/core/gaussian.h>
#include <ssk/core/units.h>

#include <stdlib.h>

/* Up to so many senders are added one by one. */
#define FEW_SENDERS 32
/* As shares of the noise: the most that a cell may add for its senders' spread, and in all where
 * only some of them are weak. A cell that might add more is divided. */
#define SPREAD_ERROR 1e-4
#define EDGE_ERROR 5e-4

static bool depends_on_place(const ssk_plan *plan)
{
    return plan->network.path_loss.model != SSK_PATH_LOSS_FIXED;
}

ssk_status ssk_senders_group(ssk_senders *senders, const ssk_plan *plan, ssk_error *error)
{
    senders->tree.count = 0;
    if (senders->count <= FEW_SENDERS) {
        return SSK_OK;
    }
    senders->least_power_mw = INFINITY;
    senders->most_power_mw = 0;
    for (ssk_load *load = senders->loads; load < senders->loads + senders->count; load++) {
        if (!depends_on_place(plan)) {
            load->point = (ssk_point){0, 0, 0};
        }
        senders->least_power_mw = SSK_MIN(senders->least_power_mw, load->power_mw);
        senders->most_power_mw = SSK_MAX(senders->most_power_mw, load->power_mw);
    }
    return ssk_load_tree_build(&senders->tree, senders->loads, senders->count, error);
}

void ssk_senders_free(ssk_senders *senders)
{
    free(senders->loads);
    free(senders->tree.cells);
}

void ssk_weak_signals_add(ssk_weak_signals *signals, const ssk_plan *plan, const ssk_load *sender,
                          size_t node, ssk_point point)
{
    const double snr = ssk_plan_mean_snr(plan, sender->node, node, sender->point, point);
    const bool counts = snr >= ssk_plan_class_of(plan, node)->floor_lin &&
                        ssk_squared_distance(sender->point, point) <= plan->reach_m * plan->reach_m;
    if (counts || sender->node == node) {
        signals->others_duty_cycle += sender->duty_cycle;
    } else {
        signals->sum_lin += sender->duty_cycle * snr;
    }
}

typedef struct receiver {
    const ssk_plan *plan;
    const ssk_load_cell *cells;
    size_t node;
    ssk_point point;
    double floor_lin;
    double deviation; /* Of the natural logarithm of the shadowing. */
    double curvature; /* See curvature_of. */
    /* Senders pass from counting to weak between these squared distances. */
    double inner_squared;
    double outer_squared;
    ssk_weak_signals signals; /* So far. */
} receiver;

static void add_one_by_one(receiver *at, const ssk_load *loads, size_t count)
{
    for (const ssk_load *load = loads; load < loads + count; load++) {
        if (at->deviation == 0 &&
            ssk_squared_distance(load->point, at->point) < at->inner_squared) {
            at->signals.others_duty_cycle += load->duty_cycle;
        } else {
            ssk_weak_signals_add(&at->signals, at->plan, load, at->node, at->point);
        }
    }
}

/* Without shadowing, from the cell's centre. */
static double median_snr(const receiver *at, const ssk_load_cell *cell)
{
    if (!depends_on_place(at->plan)) {
        return at->plan->fixed_snr_lin;
    }
    return cell->power_mw / ssk_plan_class_of(at->plan, at->node)->noise_mw *
           ssk_path_gain_lin(&at->plan->path_gain, cell->centre, at->point);
}

/* As if all of a cell's senders stood at its centre. A log-normal SNR with the median m, whose
 * logarithm has the deviation s, is above the floor F with the chance Q(z), where z = ln(F / m) /
 * s. The part of its mean that lies below is m exp(s^2 / 2) Q(s - z). */
static ssk_weak_signals from_centre(const receiver *at, const ssk_load_cell *cell,
                                    double squared_distance)
{
    const double median = median_snr(at, cell);
    const double s = at->deviation;
    if (s == 0) {
        return median < at->floor_lin ? (ssk_weak_signals){cell->duty_cycle * median, 0}
                                      : (ssk_weak_signals){0, cell->duty_cycle};
    }
    const double mean = cell->duty_cycle * median * exp(s * s / 2);
    if (squared_distance > at->plan->reach_m * at->plan->reach_m) {
        return (ssk_weak_signals){mean, 0};
    }
    const double z = log(at->floor_lin / median) / s;
    return (ssk_weak_signals){mean * ssk_gaussian_tail(s - z),
                              cell->duty_cycle * ssk_gaussian_tail(z)};
}

/* Adds the cell as a whole, if that is close enough. */
static bool add_whole(receiver *at, const ssk_load_cell *cell, double furthest_squared)
{
    const double squared_distance = ssk_squared_distance(cell->centre, at->point);
    const bool is_one_place = !cell->halves && cell->count > FEW_SENDERS;
    if (!is_one_place && 4 * cell->squared_spread >= squared_distance) {
        return false;
    }
    const bool is_on_edge = !is_one_place && furthest_squared > at->inner_squared &&
                            ssk_load_cell_nearest_squared(cell, at->point) < at->outer_squared;
    if (is_on_edge && cell->duty_cycle * at->floor_lin > EDGE_ERROR) {
        return false;
    }
    const ssk_weak_signals whole = from_centre(at, cell, squared_distance);
    const double for_spread =
        is_one_place ? 0 : whole.sum_lin * at->curvature * cell->squared_spread / squared_distance;
    if (!is_on_edge && for_spread > SPREAD_ERROR) {
        return false;
    }
    const bool follows_power_law = at->deviation == 0 || squared_distance > at->outer_squared;
    at->signals.sum_lin += whole.sum_lin + (follows_power_law ? for_spread : 0);
    at->signals.others_duty_cycle += whole.others_duty_cycle;
    return true;
}

static void add_cell(receiver *at, const ssk_load_cell *cell)
{
    const double furthest_squared = ssk_load_cell_furthest_squared(cell, at->point);
    if (at->deviation == 0 && furthest_squared < at->inner_squared) {
        at->signals.others_duty_cycle += cell->duty_cycle;
    } else if (add_whole(at, cell, furthest_squared)) {
        return;
    } else if (cell->halves) {
        add_cell(at, &at->cells[cell->halves]);
        add_cell(at, &at->cells[cell->halves + 1]);
    } else {
        add_one_by_one(at, cell->loads, cell->count);
    }
}

/* Over points with the mean squared distance v from their centre, evenly in all directions on a
 * plane, the mean of d^-n exceeds its value at the centre by the share (n^2 / 4) v / d^2. */
static double curvature_of(const ssk_path_loss *loss)
{
    const double exponent = loss->model == SSK_PATH_LOSS_LOG_DISTANCE ? loss->exponent
                            : loss->model == SSK_PATH_LOSS_FRIIS      ? 2
                                                                      : 4;
    return exponent * exponent / 4;
}

/* Of the distance at which a sender falls to the receiver's floor. */
static double squared_range(const receiver *at, double power_mw, double height_m)
{
    const double floor_mw = at->floor_lin * ssk_plan_class_of(at->plan, at->node)->noise_mw;
    const double range_m =
        at->deviation > 0 ? at->plan->reach_m
                          : ssk_path_range_m(&at->plan->path_gain, height_m, floor_mw / power_mw);
    return range_m * range_m;
}

ssk_weak_signals ssk_weak_sum(const ssk_senders *senders, const ssk_plan *plan, size_t node,
                              ssk_point point)
{
    receiver at = {.plan = plan,
                   .cells = senders->tree.cells,
                   .node = node,
                   .point = point,
                   .floor_lin = ssk_plan_class_of(plan, node)->floor_lin,
                   .deviation = plan->network.path_loss.shadowing_db * (M_LN10 / 10)};
    if (senders->tree.count == 0) {
        add_one_by_one(&at, senders->loads, senders->count);
        return at.signals;
    }
    if (depends_on_place(plan)) {
        at.curvature = curvature_of(&plan->network.path_loss);
        at.inner_squared =
            squared_range(&at, senders->least_power_mw, fmin(at.cells->box.low.z, point.z));
        at.outer_squared =
            squared_range(&at, senders->most_power_mw, fmax(at.cells->box.high.z, point.z));
    }
    add_cell(&at, at.cells);
    return at.signals;
}
