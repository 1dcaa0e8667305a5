/* The standard normal law in double precision, one value at a time. */
#ifndef SSK_CORE_GAUSSIAN_H
#define SSK_CORE_GAUSSIAN_H

#include <ssk/core/stream.h>

SSK_BEGIN_DECLS

/* Q(x), the probability of exceeding x. */
double ssk_gaussian_tail(double x);

double ssk_gaussian_draw(ssk_stream *stream);

/* A draw conditioned on exceeding `threshold`, which is at least 0 and may be of any size. */
double ssk_gaussian_draw_beyond(ssk_stream *stream, double threshold);

SSK_END_DECLS
#endif
