#include <ssk/core/gaussian.h>

#include <ssk/core/units.h>

double ssk_gaussian_tail(double x)
{
    return 0.5 * erfc(x * M_SQRT1_2);
}

double ssk_gaussian_draw(ssk_stream *stream)
{
    const double radius = sqrt(2 * ssk_stream_exponential(stream));
    return radius * cos(2 * SSK_PI * ssk_stream_uniform(stream));
}

/* Robert's rejection from a shifted exponential, which accepts at least three draws in four. */
double ssk_gaussian_draw_beyond(ssk_stream *stream, double threshold)
{
    const double rate = (threshold + sqrt(threshold * threshold + 4)) / 2;
    for (;;) {
        const double x = threshold + ssk_stream_exponential(stream) / rate;
        if (2 * ssk_stream_exponential(stream) >= (x - rate) * (x - rate)) {
            return x;
        }
    }
}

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
