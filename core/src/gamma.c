/* Gamma variates, which are made from normal ones. */
#include <ssk/core/gaussian.h>

#include <math.h>

/* Marsaglia and Tsang's method. A shape below 1 is drawn one higher and scaled down. */
double ssk_stream_gamma(ssk_stream *stream, double shape)
{
    const double scale = shape < 1 ? pow(ssk_stream_uniform(stream), 1 / shape) : 1;
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    for (;;) {
        const double x = ssk_gaussian_draw(stream);
        const double root = 1 + x / sqrt(9 * d);
        const double v = root * root * root;
        if (v > 0 && -ssk_stream_exponential(stream) < x * x / 2 + d * (1 - v + log(v))) {
            return scale * d * v;
        }
    }
}
