#include "cholesky.h"

/* A variance that falls to this share of itself, given the entries before it, is only rounding. */
#define DEPENDENT 1e-14

void ssk_cholesky(double complex *matrix, size_t n, size_t width)
{
    for (size_t j = 0; j < n; j++) {
        const double complex *row_j = matrix + j * width;
        double variance = creal(row_j[j]);
        for (size_t k = 0; k < j; k++) {
            variance -= ssk_norm(row_j[k]);
        }
        const double scale = variance > DEPENDENT * creal(row_j[j]) ? 1 / sqrt(variance) : 0;
        for (size_t i = j; i < n; i++) {
            double complex *row_i = matrix + i * width;
            double complex entry = row_i[j];
            for (size_t k = 0; k < j; k++) {
                entry -= ssk_times(row_i[k], conj(row_j[k]));
            }
            row_i[j] = entry * scale;
        }
    }
}

void ssk_solve_lower(const double complex *lower, size_t n, double complex *x)
{
    for (size_t i = 0; i < n; i++) {
        const double complex *row = lower + i * n;
        double complex rest = x[i];
        for (size_t k = 0; k < i; k++) {
            rest -= ssk_times(row[k], x[k]);
        }
        x[i] = rest * (1 / creal(row[i]));
    }
}

void ssk_solve_upper(const double complex *lower, size_t n, double complex *x)
{
    for (size_t i = n; i-- > 0;) {
        const double complex *row = lower + i * n;
        const double complex solved = x[i] * (1 / creal(row[i]));
        x[i] = solved;
        for (size_t k = 0; k < i; k++) {
            x[k] -= ssk_times(conj(row[k]), solved);
        }
    }
}
