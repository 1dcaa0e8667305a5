/* Cubic interpolation between evenly spaced knots. */
#ifndef SSK_INTERPOLATION_H
#define SSK_INTERPOLATION_H

/* Lagrange's weights at x, for the four knots -1, 0, 1 and 2. */
static inline void ssk_cubic_weights(double x, double *weights)
{
    weights[0] = -x * (x - 1) * (x - 2) / 6;
    weights[1] = (x + 1) * (x - 1) * (x - 2) / 2;
    weights[2] = -(x + 1) * x * (x - 2) / 2;
    weights[3] = (x + 1) * x * (x - 1) / 6;
}

#endif
