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
    senders->least_power_mw = senders->lowest_m = INFINITY;
    senders->most_power_mw = senders->highest_m = -INFINITY;
    for (ssk_load *load = senders->loads; load < senders->loads + senders->count; load++) {
        if (!depends_on_place(plan)) {
            load->point = (ssk_point){0, 0, 0};
        }
        senders->least_power_mw = SSK_MIN(senders->least_power_mw, load->power_mw);
        senders->most_power_mw = SSK_MAX(senders->most_power_mw, load->power_mw);
        senders->lowest_m = SSK_MIN(senders->lowest_m, load->point.z);
        senders->highest_m = SSK_MAX(senders->highest_m, load->point.z);
    }
    return ssk_load_tree_build(&senders->tree, senders->loads, senders->count, error);
}

void ssk_senders_free(ssk_senders *senders)
{
    free(senders->loads);
    free(senders->tree.cells);
}

double ssk_weak_snr(const ssk_plan *plan, size_t from, ssk_point source, size_t to,
                    ssk_point target)
{
    const double snr = ssk_plan_mean_snr(plan, from, to, source, target);
    const bool counts = snr >= ssk_plan_class_of(plan, to)->floor_lin &&
                        ssk_squared_distance(source, target) <= plan->reach_m * plan->reach_m;
    return counts || from == to ? 0 : snr;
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
} receiver;

static double sum_one_by_one(const receiver *at, const ssk_load *loads, size_t count)
{
    double sum = 0;
    for (const ssk_load *load = loads; load < loads + count; load++) {
        if (at->deviation > 0 ||
            ssk_squared_distance(load->point, at->point) >= at->inner_squared) {
            sum += load->duty_cycle *
                   ssk_weak_snr(at->plan, load->node, load->point, at->node, at->point);
        }
    }
    return sum;
}

/* Without shadowing, from the cell's centre. */
static double median_snr(const receiver *at, const ssk_load_cell *cell)
{
    const ssk_network *network = &at->plan->network;
    if (!depends_on_place(at->plan)) {
        return ssk_db_to_lin(network->path_loss.snr_db);
    }
    return cell->power_mw / ssk_plan_class_of(at->plan, at->node)->noise_mw *
           ssk_path_gain_lin(&network->path_loss, network->radios->frequency_hz, cell->centre,
                             at->point);
}

/* The part of a log-normal SNR's mean that lies below the floor F. With the median m and the
 * deviation s of its logarithm, E[SNR; SNR < F] = m exp(s^2 / 2) Q(s - ln(F / m) / s). */
static double weak_part(const receiver *at, double median, double squared_distance)
{
    const double s = at->deviation;
    if (s == 0) {
        return median < at->floor_lin ? median : 0;
    }
    const bool in_reach = squared_distance <= at->plan->reach_m * at->plan->reach_m;
    return median * exp(s * s / 2) *
           (in_reach ? ssk_gaussian_tail(s - log(at->floor_lin / median) / s) : 1);
}

static double sum_cell(const receiver *at, const ssk_load_cell *cell)
{
    const double furthest = ssk_load_cell_furthest_squared(cell, at->point);
    if (at->deviation == 0 && furthest < at->inner_squared) {
        return 0;
    }
    const double squared_distance = ssk_squared_distance(cell->centre, at->point);
    const bool is_one_place = !cell->halves && cell->count > FEW_SENDERS;
    if (is_one_place || 4 * cell->squared_spread < squared_distance) {
        const double median = median_snr(at, cell);
        const double sum = cell->duty_cycle * weak_part(at, median, squared_distance);
        const bool is_on_edge = furthest > at->inner_squared &&
                                ssk_load_cell_nearest_squared(cell, at->point) < at->outer_squared;
        if (is_one_place) {
            return sum;
        }
        const double for_spread = sum * at->curvature * cell->squared_spread / squared_distance;
        if (is_on_edge ? cell->duty_cycle * at->floor_lin <= EDGE_ERROR
                       : for_spread <= SPREAD_ERROR) {
            const bool follows_power_law =
                at->deviation == 0 || squared_distance > at->outer_squared;
            return follows_power_law ? sum + for_spread : sum;
        }
    }
    if (!cell->halves) {
        return sum_one_by_one(at, cell->loads, cell->count);
    }
    return sum_cell(at, &at->cells[cell->halves]) + sum_cell(at, &at->cells[cell->halves + 1]);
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
    const ssk_network *network = &at->plan->network;
    const double floor_mw = at->floor_lin * ssk_plan_class_of(at->plan, at->node)->noise_mw;
    const double range_m =
        at->deviation > 0 ? at->plan->reach_m
                          : ssk_path_range_m(&network->path_loss, network->radios->frequency_hz,
                                             height_m, floor_mw / power_mw);
    return range_m * range_m;
}

double ssk_weak_sum(const ssk_senders *senders, const ssk_plan *plan, size_t node, ssk_point point)
{
    receiver at = {.plan = plan,
                   .cells = senders->tree.cells,
                   .node = node,
                   .point = point,
                   .floor_lin = ssk_plan_class_of(plan, node)->floor_lin,
                   .deviation = plan->network.path_loss.shadowing_db * (M_LN10 / 10)};
    if (senders->tree.count == 0) {
        return sum_one_by_one(&at, senders->loads, senders->count);
    }
    if (depends_on_place(plan)) {
        at.curvature = curvature_of(&plan->network.path_loss);
        at.inner_squared =
            squared_range(&at, senders->least_power_mw, fmin(senders->lowest_m, point.z));
        at.outer_squared =
            squared_range(&at, senders->most_power_mw, fmax(senders->highest_m, point.z));
    }
    return sum_cell(&at, at.cells);
}
