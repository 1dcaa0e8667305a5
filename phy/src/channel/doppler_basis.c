#include "channel/doppler_basis.h"

#include <ssk/core/units.h>

#include <lapacke.h>
#include <string.h>

/* The most by which the basis may miss the autocorrelation. */
#define TOLERANCE 1e-10

/* Of the Gauss-Chebyshev rule with so many nodes. */
static double chebyshev_node(int index, int nodes)
{
    return cos((2 * index + 1) * SSK_PI / (2 * nodes));
}

/* The spectrum is the law of x = (1 - share) cos a + share cos b, for uniform angles a and b. Its
 * orthonormal polynomials obey x q_k = beta_k q_(k+1) + beta_(k-1) q_(k-1). Stieltjes's procedure
 * finds each beta as a norm. The Gauss-Chebyshev rule in both angles gives that exactly, and by
 * symmetry half of the angles a will do. */
static void find_recurrence(double share, int nodes, double *betas)
{
    double cosines[SSK_MAX_BASIS];
    for (int i = 0; i < nodes; i++) {
        cosines[i] = chebyshev_node(i, nodes);
    }
    struct {
        double x, q, earlier_q;
    } points[SSK_MAX_BASIS * SSK_MAX_BASIS / 2];
    int count = 0;
    for (int a = 0; a < nodes / 2; a++) {
        for (int b = 0; b < nodes; b++, count++) {
            points[count].x = (1 - share) * cosines[a] + share * cosines[b];
            points[count].q = 1;
            points[count].earlier_q = 0;
        }
    }
    for (int k = 0; k < nodes - 1; k++) {
        const double earlier_beta = k > 0 ? betas[k - 1] : 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
            const double next = points[i].x * points[i].q - earlier_beta * points[i].earlier_q;
            points[i].earlier_q = points[i].q;
            points[i].q = next;
            squares += next * next;
        }
        betas[k] = sqrt(squares / count);
        for (int i = 0; i < count; i++) {
            points[i].q /= betas[k];
        }
    }
}

/* The nodes are the eigenvalues of the recurrence's matrix (Golub and Welsch, Math. Comp., 1969),
 * and a node's weight is 1 over the sum of q_k^2 there. */
static ssk_status set_gauss_rule(ssk_doppler_basis *basis, double doppler, double share,
                                 ssk_error *error)
{
    const int nodes = (int)basis->size;
    double betas[SSK_MAX_BASIS] = {0};
    find_recurrence(share, nodes, betas);
    double eigenvalues[SSK_MAX_BASIS] = {0};
    double work[SSK_MAX_BASIS];
    memcpy(work, betas, sizeof work);
    if (LAPACKE_dsterf_work(nodes, eigenvalues, work) != 0) {
        return SSK_FAIL(error, SSK_INVALID, "the Doppler spectrum's quadrature did not converge");
    }
    for (int i = 0; i < nodes / 2; i++) {
        const double x = eigenvalues[nodes - 1 - i];
        double earlier_term = 0;
        double q = 1;
        double squares = 1;
        for (int k = 0; k < nodes - 1; k++) {
            const double next = (x * q - earlier_term) / betas[k];
            earlier_term = betas[k] * q;
            q = next;
            squares += q * q;
        }
        basis->frequencies[i] = 2 * SSK_PI * doppler * x;
        basis->amplitudes[i] = sqrt(2 / squares);
    }
    return SSK_OK;
}

ssk_status ssk_doppler_basis_init(ssk_doppler_basis *basis, double doppler, double receiver_doppler,
                                  double symbols, ssk_error *error)
{
    const double radians = 2 * SSK_PI * doppler * symbols;
    int pairs = (int)(radians / 4) + 1;
    while (pairs < SSK_MAX_BASIS / 2 && fabs(jn(4 * pairs, radians)) > TOLERANCE) {
        pairs++;
    }
    basis->size = doppler > 0 ? 2 * (size_t)pairs : 1;
    if (receiver_doppler > 0 && receiver_doppler < doppler) {
        return set_gauss_rule(basis, doppler, receiver_doppler / doppler, error);
    }
    for (int i = 0; i < pairs; i++) {
        basis->frequencies[i] = 2 * SSK_PI * doppler * chebyshev_node(i, 2 * pairs);
        basis->amplitudes[i] = sqrt(1.0 / pairs);
    }
    return SSK_OK;
}
