/* With the Cholesky factor B of its covariance, a part is z = B xi + c, where xi has independent
 * CN(m_i, 1) entries. The constant c is 0 unless the covariance is singular. So
 * D = (xi, 1)* K (xi, 1) for a Hermitian matrix K, and completing the square gives
 *
 *     E exp(-s D) = exp(b* (I + s K11)^-1 b - s K22 - |m|^2) / det(I + s K11),   b = s K12 - m,
 *
 * where K22 is the corner of K (compare Turin, Biometrika, 1960). One Gaussian elimination gives
 * both the determinant and the exponent. Unlike eigenvalues, it keeps its accuracy when the noise
 * is many orders of magnitude below the signal. */
#include "analysis/quadratic_form.h"

#include "analysis/pep_rayleigh.h"
#include "cholesky.h"

#include <ssk/core/array.h>

/* Each part's K, with m in a further row. The one after the last is room to work in. */
static double complex *matrix_of(const ssk_quadratic_form *form, size_t part)
{
    return form->matrices + part * (form->size + 2) * (form->size + 1);
}

ssk_status ssk_quadratic_form_resize(ssk_quadratic_form *form, size_t parts, size_t repeats,
                                     size_t size, ssk_error *error)
{
    form->parts = parts;
    form->repeats = repeats;
    form->size = size;
    return SSK_RESERVE(form->matrices, form->capacity, (parts + 1) * (size + 2) * (size + 1),
                       error);
}

double complex *ssk_quadratic_form_moments(ssk_quadratic_form *form)
{
    return matrix_of(form, form->parts);
}

/* Solves B m + c = mean, and leaves c in the place of the mean. Left there, the mean would cancel
 * against itself at a high SNR. */
static void split_mean(double complex *factor, size_t n, size_t width, double complex *m)
{
    for (size_t i = 0; i < n; i++) {
        double complex *row = factor + i * width;
        for (size_t k = 0; k < i; k++) {
            row[n] -= row[k] * m[k];
        }
        m[i] = 0;
        if (creal(row[i]) > 0) {
            m[i] = row[n] / creal(row[i]);
            row[n] = 0;
        }
    }
}

void ssk_quadratic_form_set_part(ssk_quadratic_form *form, size_t part)
{
    const size_t width = form->size + 1;
    const size_t half = form->size / 2;
    double complex *factor = ssk_quadratic_form_moments(form);
    double complex *k_matrix = matrix_of(form, part);
    ssk_cholesky(factor, form->size, width);
    split_mean(factor, form->size, width, k_matrix + width * width);
    for (size_t a = 0; a < width; a++) {
        for (size_t b = 0; b < width; b++) {
            double complex sum = 0;
            for (size_t i = 0; i < half; i++) {
                const double complex *u = factor + i * width;
                const double complex *w = factor + (half + i) * width;
                sum += conj(u[a]) * (u[b] + w[b]) + conj(w[a]) * u[b];
            }
            k_matrix[a * width + b] = sum;
        }
    }
}

/* The exponent of one part's E exp(-s D), or NaN where that does not exist. Its determinant goes
 * into a product. `work` has room for K. */
static inline __attribute__((always_inline)) double complex
eliminate(const double complex *k_matrix, size_t n, double complex s, double complex *work,
          ssk_long_product *determinant)
{
    const size_t width = n + 1;
#pragma GCC unroll 9
    for (size_t i = 0; i < width * width; i++) {
        work[i] = ssk_times(s, k_matrix[i]);
    }
    const double complex *m = k_matrix + width * width;
#pragma GCC unroll 2
    for (size_t i = 0; i < n; i++) {
        work[i * width + n] -= m[i];
        work[n * width + i] -= conj(m[i]);
        work[n * width + n] += ssk_norm(m[i]);
    }
#pragma GCC unroll 2
    for (size_t i = 0; i < n; i++) {
        const double complex pivot = 1 + work[i * width + i];
        if (cimag(s) == 0 && !(creal(pivot) > 0)) {
            return NAN;
        }
        ssk_long_product_take(determinant, pivot);
        const double complex inverse = ssk_reciprocal(pivot);
#pragma GCC unroll 2
        for (size_t j = i + 1; j < width; j++) {
            const double complex factor = ssk_times(work[j * width + i], inverse);
#pragma GCC unroll 2
            for (size_t k = i + 1; k < width; k++) {
                work[j * width + k] -= ssk_times(factor, work[i * width + k]);
            }
        }
    }
    return -work[n * width + n];
}

/* Parts of one u and one w, as most schemes have, are worked out in registers. */
static double complex eliminate_all(const ssk_quadratic_form *form, double complex s,
                                    ssk_long_product *determinant)
{
    double complex sum = 0;
    for (size_t part = 0; part < form->parts; part++) {
        double complex small[9];
        sum += form->size == 2 ? eliminate(matrix_of(form, part), 2, s, small, determinant)
                               : eliminate(matrix_of(form, part), form->size, s,
                                           matrix_of(form, form->parts), determinant);
    }
    return sum;
}

static double complex log_mgf(void *context, double complex s)
{
    const ssk_quadratic_form *form = context;
    ssk_long_product determinant = {.value = 1};
    const double complex exponent = eliminate_all(form, s, &determinant);
    return (double)form->repeats * (exponent - ssk_long_product_log(determinant));
}

static bool converges(const ssk_quadratic_form *form, double s)
{
    return !isnan(creal(eliminate_all(form, s, &(ssk_long_product){.value = 1})));
}

/* A part of one u and one w without means is one exponential variable less another. Their means are
 * the sizes of the eigenvalues of K11 = [a b; b* 0]. Returns 0 for any other form. */
static double sum_of_exponentials(const ssk_quadratic_form *form)
{
    if (form->size != 2 || form->parts * form->repeats > SSK_PEP_RAYLEIGH_MAX_NR) {
        return 0;
    }
    const size_t width = 3;
    ssk_exponential_pair pairs[SSK_PEP_RAYLEIGH_MAX_NR];
    for (size_t part = 0; part < form->parts; part++) {
        const double complex *k_matrix = matrix_of(form, part);
        for (size_t i = 0; i < 2; i++) {
            if (k_matrix[i * width + 2] != 0 || k_matrix[width * width + i] != 0) {
                return 0;
            }
        }
        pairs[part] = ssk_exponential_pair_of(creal(k_matrix[0]), ssk_norm(k_matrix[1]));
    }
    return ssk_exponential_pairs_below_zero(pairs, form->parts, form->repeats);
}

ssk_probability ssk_quadratic_form_below_zero(ssk_quadratic_form *form, double limit)
{
    const double sum = sum_of_exponentials(form);
    if (sum > SSK_PEP_RAYLEIGH_LEAST) {
        return (ssk_probability){.value = sum, .error = 1e-13 * sum};
    }
    /* Where the MGF's first pole lies below the limit, bisection finds it. */
    double outside = limit;
    while (limit > 0 && !converges(form, limit)) {
        outside = limit;
        limit /= 2;
    }
    while (limit > 0 && outside - limit > 1e-3 * limit) {
        const double middle = (limit + outside) / 2;
        if (converges(form, middle)) {
            limit = middle;
        } else {
            outside = middle;
        }
    }
    return ssk_invert(&(ssk_transform){log_mgf, form, limit});
}
