/* A fading law, prepared for one size of channel. A family of laws draws channels for the
 * fidelities and gives moments to the analysis. */
#ifndef SSK_FADING_LAW_H
#define SSK_FADING_LAW_H

#include "channel/correlation.h"

#include <ssk/core/array.h>
#include <ssk/core/simd.h>
#include <ssk/core/stream.h>
#include <ssk/phy/fading.h>

#include <math.h>

/* Which pairs of transmit antennas have the same joint law. */
typedef enum ssk_pairs {
    SSK_PAIRS_ALIKE,
    SSK_PAIRS_BY_OFFSET,
    SSK_PAIRS_DISTINCT,
} ssk_pairs;

typedef struct ssk_fading_law {
    const struct ssk_fading_family *family;
    ssk_fading fading;
    ssk_arena arena; /* For its tables, and for what others work out from them. */
    size_t nr;
    size_t nt;
    ssk_simd simd;
    ssk_pairs pairs;
    bool is_iid_rayleigh;
    double *amplitudes;   /* Root mean power of path r * nt + t, or NULL for all ones. */
    double complex *mean; /* Of each path, or NULL for zero. */
    /* The same in the layout of H. `sight` holds the mean, and then j times the mean. */
    float *path_gains;
    float *sight;
    double complex turn; /* What the mean is multiplied by at present. */
    double scale;        /* Of what is random, or of the samples. */
    size_t sample_count;
    size_t sample_columns; /* Of each matrix in the list. */
    ssk_correlation tx;
    ssk_correlation rx;
} ssk_fading_law;

/* The moment generating function (MGF) of one pair of antennas' squared norms. A family keeps here
 * what it needs in order to evaluate that at many points. */
typedef struct ssk_fading_mgf {
    const ssk_fading_law *law;
    bool selected;
    ssk_moment moment;
    size_t q;
    size_t t;
    double complex *values; /* The family's own, which the holder frees. */
    size_t capacity;
    size_t parts;   /* Independent parts of the vector, */
    size_t repeats; /* how many each stands for, */
    size_t size;    /* and the entries of each. */
} ssk_fading_mgf;

typedef struct ssk_fading_family {
    ssk_status (*prepare)(ssk_fading_law *law, ssk_error *error);
    /* A family draws in one of these two ways, in the layout of mapper/scheme.h, or else has
     * moments only. */
    void (*draw)(ssk_fading_law *law, ssk_stream *stream, float *h);
    /* For a Gaussian law: turns standard normals into a channel. The two may be the same. */
    void (*from_normals)(ssk_fading_law *law, const float *normals, float *h);
    /* Prepares for the MGF's moment, q and t. May be NULL. */
    ssk_status (*select)(ssk_fading_mgf *mgf, ssk_error *error);
    /* `at` holds the arguments a and b of ssk_moment. */
    double complex (*log_moment)(ssk_fading_mgf *mgf, const double complex *at);
} ssk_fading_family;

extern const ssk_fading_family ssk_fading_family_gaussian;
extern const ssk_fading_family ssk_fading_family_nakagami;
extern const ssk_fading_family ssk_fading_family_samples;

/* Whether the paths are independent Rayleigh variables of equal power. */
static inline bool ssk_fading_is_iid_rayleigh(const ssk_fading *fading)
{
    return fading->model == SSK_FADING_RAYLEIGH && fading->rho_tx == 0 && fading->rho_rx == 0 &&
           !fading->tx_correlation.values && !fading->rx_correlation.values &&
           !fading->path_powers.values;
}

/* For a zeroed law, which must be freed even if this fails. */
ssk_status ssk_fading_law_init(ssk_fading_law *law, const ssk_fading *fading, size_t nr, size_t nt,
                               ssk_error *error);
void ssk_fading_law_free(ssk_fading_law *law);

/* The receive antennas that the user's matrices must describe. */
static inline size_t ssk_fading_law_described_nr(const ssk_fading_law *law)
{
    return SSK_MAX(law->nr, law->fading.most_nr);
}

/* The transmit antennas that a matrix may describe: `given`, or the nearest number that will do. */
static inline size_t ssk_fading_law_described_nt(const ssk_fading_law *law, size_t given)
{
    return SSK_MAX(law->nt, SSK_MIN(given, law->fading.most_nt));
}

/* The floats of a channel matrix. */
static inline size_t ssk_matrix_size(const ssk_fading_law *law)
{
    return 2 * law->nr * law->nt;
}

static inline double ssk_fading_law_amplitude(const ssk_fading_law *law, size_t r, size_t t)
{
    return law->amplitudes ? law->amplitudes[r * law->nt + t] : 1;
}

static inline void ssk_fading_law_store(const ssk_fading_law *law, float *h, size_t r, size_t t,
                                        double complex value)
{
    h[2 * r * law->nt + t] = (float)creal(value);
    h[(2 * r + 1) * law->nt + t] = (float)cimag(value);
}

ssk_status ssk_fading_mgf_select(ssk_fading_mgf *mgf, ssk_moment moment, size_t q, size_t t,
                                 ssk_error *error);

/* Path (r, t) of one matrix of the samples family. */
double complex ssk_samples_path(const ssk_fading_law *law, size_t sample, size_t r, size_t t);

/* Points a Rician channel's line of sight, by the sines of its two angles. */
void ssk_gaussian_point(ssk_fading_law *law, double departure_sin, double arrival_sin);

/* `from_normals` in two steps: independent normals of this deviation are shaped in place. */
static inline float ssk_gaussian_deviation(const ssk_fading_law *law)
{
    return (float)(law->scale * M_SQRT1_2);
}
void ssk_gaussian_shape(ssk_fading_law *law, float *h);

/* The moments of the Gaussian family. */
ssk_status ssk_gaussian_select(ssk_fading_mgf *mgf, ssk_error *error);
double complex ssk_gaussian_log_moment(ssk_fading_mgf *mgf, const double complex *at);

#endif
