/* Quantiles of X ~ Beta(a, b) are sought for its logit Y = log(X / (1 - X)), which keeps the digits
 * of both X and 1 - X, and whose law is log-concave and nearly normal. */
#include <ssk/core/beta.h>

#include <math.h>

#define TAIL 0.025
/* With both parameters above this, the first guess is right to eight digits of the law's width. */
#define NEARLY_NORMAL 1e8
/* The continued fraction takes in the order of sqrt(min(a, b)) steps at worst. */
#define MAX_FRACTION_STEPS 1000000
#define MAX_NEWTON_STEPS 100

static double log_gamma(double x)
{
    int sign = 0;
    return lgamma_r(x, &sign);
}

/* log Gamma(large + small) - log Gamma(large), without the cancellation of two huge values.
 * It is the difference of two Stirling series. */
static double log_gamma_step(double large, double small)
{
    if (large < 1e4) {
        return log_gamma(large + small) - log_gamma(large);
    }
    return (large - 0.5) * log1p(small / large) + small * (log(large + small) - 1) -
           small / (12 * large * (large + small));
}

/* The continued fraction K of the regularised incomplete beta function, for x below the mean, where
 * it converges quickly:
 *
 *     I_x(a, b) = x^a (1 - x)^b / (a B(a, b) K),  K = 1 + d_1 / (1 + d_2 / (1 + ...))
 *     d_(2m+1)  = -(a + m) (a + b + m) x / ((a + 2m) (a + 2m + 1))
 *     d_(2m)    = m (b - m) x / ((a + 2m - 1) (a + 2m))
 *
 * (Abramowitz and Stegun, Handbook of Mathematical Functions, section 26.5). It is evaluated by
 * Lentz's method, whose two running ratios are c and d. */
static double continued_fraction(double a, double b, double x)
{
    double c = 1;
    double d = 0;
    double fraction = 1;
    for (long step = 1; step < MAX_FRACTION_STEPS; step++) {
        const double m = floor((double)step / 2);
        const double term = step % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                                     : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        d = 1 / (1 + term * d + 1e-300);
        c = 1 + term / c + 1e-300;
        fraction *= c * d;
        if (isnan(fraction) || (step % 2 && fabs(c * d - 1) < 1e-15)) {
            break;
        }
    }
    return fraction;
}

static double logistic(double y)
{
    return 1 / (1 + exp(-y));
}

static double log_logistic(double y)
{
    return fmin(y, 0) - log1p(exp(-fabs(y)));
}

/* The Cornish-Fisher expansion k1 + z sqrt(k2) + (z^2 - 1) k3 / (6 k2). The cumulants of Y are
 * polygamma functions of a and b, which follow from digamma(a) ~ log(a - 1/2). */
static double guess_low_logit(double a, double b)
{
    const double over_a = 1 / fmax(a - 0.5, a / 2);
    const double over_b = 1 / fmax(b - 0.5, 0.5);
    const double z = -SSK_NORMAL_975;
    return log(over_b / over_a) + z * sqrt(over_a + over_b) + (z * z - 1) * (over_b - over_a) / 6;
}

/* Newton's method on log F(y) = log TAIL. That function is concave, so any start converges. Y has
 * the density f = x^a (1 - x)^b / B(a, b). */
static double low_logit(double a, double b)
{
    double y = guess_low_logit(a, b);
    if (fmin(a, b) > NEARLY_NORMAL) {
        return y;
    }
    const double log_beta = log_gamma(fmin(a, b)) - log_gamma_step(fmax(a, b), fmin(a, b));
    const double last_step = 1e-6 * fmin(sqrt(1 / a + 1 / b), 1);
    double step = INFINITY;
    for (int i = 0; i < MAX_NEWTON_STEPS && fabs(step) > last_step; i++) {
        const double log_density = a * log_logistic(y) + b * log_logistic(-y) - log_beta;
        const double log_cdf =
            y < log((a + 1) / (b + 1))
                ? log_density - log(a * continued_fraction(a, b, logistic(y)))
                : log1p(-exp(log_density) / (b * continued_fraction(b, a, logistic(-y))));
        step = (log(TAIL) - log_cdf) * exp(log_cdf - log_density);
        y += isfinite(step) ? step : 0;
    }
    return y;
}

double ssk_beta_low(double a, double b)
{
    return logistic(low_logit(a, b));
}

double ssk_beta_high(double a, double b)
{
    return logistic(-low_logit(b, a));
}

/* With n degrees of freedom, t = sqrt(n) sinh(Y / 2) for a = b = n / 2 (Cacoullos, JASA 60, 1965).
 */
double ssk_student_975(double freedom)
{
    return sqrt(freedom) * sinh(-low_logit(freedom / 2, freedom / 2) / 2);
}
