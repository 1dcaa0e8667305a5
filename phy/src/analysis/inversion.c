#include "analysis/inversion.h"

#include "complex_math.h"

#include <ssk/core/units.h>

#define GOLDEN 0.6180339887498949
/* Any line gives the same integral. This near to the saddle's height, nothing cancels on it. */
#define SADDLE_TOLERANCE 0.05
/* Halving the step about squares the trapezoid rule's error, so this leaves far less than itself.
 */
#define HALVING_TOLERANCE 1e-7
#define MAX_HALVINGS 12
/* Beyond this a logarithm's own rounding hides the integrand's scheme, and dwarfs the error of
 * taking that shape for a Gaussian. */
#define HUGE_LOG 1e9

typedef struct contour {
    const ssk_transform *transform;
    double saddle;
    double log_mgf; /* At the saddle. */
    double width;
} contour;

static double height(const ssk_transform *transform, double s)
{
    return creal(transform->log_mgf(transform->context, s)) - log(s);
}

/* Golden section. log M(s)/s is convex, so three nearly equal values bound its minimum. */
static double find_saddle(const ssk_transform *transform)
{
    double at[4] = {0, (1 - GOLDEN) * transform->limit, GOLDEN * transform->limit,
                    transform->limit};
    double value[4] = {INFINITY, height(transform, at[1]), height(transform, at[2]), INFINITY};
    for (int step = 0; step < 60; step++) {
        const double spread =
            fmax(fmin(value[0], value[3]), fmax(value[1], value[2])) - fmin(value[1], value[2]);
        if (spread < SADDLE_TOLERANCE) {
            break;
        }
        /* Drop the end beyond the higher inner point. */
        const int end = value[1] < value[2] ? 3 : 0;
        const int worse = end ? 2 : 1;
        const int better = 3 - worse;
        at[end] = at[worse];
        value[end] = value[worse];
        at[worse] = at[better];
        value[worse] = value[better];
        at[better] = at[end] + GOLDEN * (at[3 - end] - at[end]);
        value[better] = height(transform, at[better]);
    }
    return value[1] < value[2] ? at[1] : at[2];
}

/* log M(s)/s at a height above the saddle, less its value at the saddle. */
static double complex log_integrand(const contour *line, double above)
{
    const double complex s = CMPLX(line->saddle, above);
    return line->transform->log_mgf(line->transform->context, s) - line->log_mgf -
           ssk_log(CMPLX(1, above / line->saddle));
}

/* The height over which the integrand falls to about 1/e, at most the distance to the pole at 0. */
static double find_width(const contour *line)
{
    double width = line->saddle;
    for (int step = 0; step < 40; step++) {
        const double drop = -creal(log_integrand(line, width));
        if (!(drop > 1)) {
            break;
        }
        width *= fmax(0.05, 0.8 / sqrt(drop));
    }
    return width;
}

/* The sum over t = first, first + step, ... of the integrand at the height width * sinh t. */
static double sum_nodes(const contour *line, double first, double step)
{
    double sum = 0;
    int negligible = 0;
    for (int node = 0; negligible < 2 && node * step < 120; node++) {
        const double grown = exp(first + node * step);
        const double above = line->width * (grown - 1 / grown) / 2;
        const double complex exponent =
            line->transform->log_mgf(line->transform->context, CMPLX(line->saddle, above)) -
            line->log_mgf;
        const double ratio = above / line->saddle;
        const double size = exp(creal(exponent)) * (grown + 1 / grown) / 2 / (1 + ratio * ratio);
        const double term = size * (cos(cimag(exponent)) + ratio * sin(cimag(exponent)));
        sum += term;
        negligible = fabs(term) > 1e-12 ? 0 : negligible + 1;
    }
    return sum;
}

/* The trapezoid rule along s = saddle + j width sinh t, whose step is halved until it settles. */
ssk_probability ssk_invert(const ssk_transform *transform)
{
    contour line = {.transform = transform, .saddle = find_saddle(transform)};
    line.log_mgf = creal(transform->log_mgf(transform->context, line.saddle));
    if (fabs(line.log_mgf) > HUGE_LOG) {
        const double drop = -creal(log_integrand(&line, 1e-3 * line.saddle));
        return (ssk_probability){line.log_mgf, 1e-3 / sqrt(4 * SSK_PI * drop), 0};
    }
    line.width = find_width(&line);

    const double rounding = 1e-14 * fabs(line.log_mgf);
    double step = 0.5;
    double integral = step * (0.5 + sum_nodes(&line, step, step));
    double change = INFINITY;
    for (int halving = 0; halving < MAX_HALVINGS; halving++) {
        const double finer = (integral + step * sum_nodes(&line, step / 2, step)) / 2;
        change = fabs(finer - integral);
        integral = finer;
        step /= 2;
        if (!(change > (HALVING_TOLERANCE + rounding) * fabs(integral) + 1e-13)) {
            break;
        }
    }
    return (ssk_probability){line.log_mgf + log(line.width / line.saddle / SSK_PI), integral,
                             change + 1e-11 + rounding};
}
