/* A fading law, prepared for one size of channel. A family of laws draws channels for the
 * fidelities and gives moments to the analysis. */
#ifndef SSK_CHANNEL_H
#define SSK_CHANNEL_H

#include "fading/correlation.h"

#include <ssk/core/simd.h>
#include <ssk/core/stream.h>
#include <ssk/phy/fading.h>

/* Which pairs of transmit antennas have the same joint law. */
typedef enum ssk_pairs {
    SSK_PAIRS_ALIKE,
    SSK_PAIRS_BY_OFFSET,
    SSK_PAIRS_DISTINCT,
} ssk_pairs;

typedef struct ssk_channel {
    const struct ssk_family *family;
    ssk_fading fading;
    size_t nr;
    size_t nt;
    ssk_simd simd;
    ssk_pairs pairs;
    double *amplitudes;   /* Root mean power of path r * nt + t, or NULL for all ones. */
    double complex *mean; /* Of each path, or NULL for zero. */
    double scale;         /* Of what is random, or of the samples. */
    size_t sample_count;
    ssk_correlation tx;
    ssk_correlation rx;
} ssk_channel;

/* What a family keeps in order to give one moment of one pair of antennas at many points. */
typedef struct ssk_law {
    const ssk_channel *channel;
    bool selected;
    ssk_moment moment;
    size_t q;
    size_t t;
    double complex *values; /* The family's own. */
    size_t capacity;
    size_t parts; /* Independent parts of the vector, */
    size_t size;  /* and the entries of each. */
} ssk_law;

typedef struct ssk_family {
    ssk_status (*prepare)(ssk_channel *channel, ssk_error *error);
    /* Draws in the layout of scheme.h. NULL if the family has moments only. */
    void (*draw)(ssk_channel *channel, ssk_stream *stream, float *h);
    /* Turns standard normals into a channel, in place. NULL if the law is not Gaussian. */
    void (*colour)(ssk_channel *channel, float *h);
    /* Prepares for the law's moment, q and t. May be NULL. */
    ssk_status (*select)(ssk_law *law, ssk_error *error);
    /* `at` holds the arguments a and b of ssk_moment. */
    double complex (*log_moment)(ssk_law *law, const double complex *at);
} ssk_family;

extern const ssk_family ssk_family_gaussian;
extern const ssk_family ssk_family_nakagami;
extern const ssk_family ssk_family_samples;
extern const ssk_family ssk_family_custom;

/* Whether the paths are independent Rayleigh variables of equal power. */
static inline bool ssk_fading_is_plain(const ssk_fading *fading)
{
    return fading->model == SSK_FADING_RAYLEIGH && fading->rho_tx == 0 && fading->rho_rx == 0 &&
           !fading->tx_correlation.values && !fading->rx_correlation.values &&
           !fading->path_powers.values;
}

/* For a zeroed channel, which must be freed even if this fails. */
ssk_status ssk_channel_init(ssk_channel *channel, const ssk_fading *fading, size_t nr, size_t nt,
                            ssk_error *error);
void ssk_channel_free(ssk_channel *channel);

static inline double ssk_channel_amplitude(const ssk_channel *channel, size_t r, size_t t)
{
    return channel->amplitudes ? channel->amplitudes[r * channel->nt + t] : 1;
}

static inline void ssk_channel_store(const ssk_channel *channel, float *h, size_t r, size_t t,
                                     double complex value)
{
    h[2 * r * channel->nt + t] = (float)creal(value);
    h[(2 * r + 1) * channel->nt + t] = (float)cimag(value);
}

ssk_status ssk_law_select(ssk_law *law, ssk_moment moment, size_t q, size_t t, ssk_error *error);
void ssk_law_free(ssk_law *law);

/* The moments of the Gaussian family. */
ssk_status ssk_gaussian_select(ssk_law *law, ssk_error *error);
double complex ssk_gaussian_log_moment(ssk_law *law, const double complex *at);

#endif
