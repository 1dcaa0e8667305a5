/* The law of the Nr x Nt channel matrix H. Its paths have unit power on average. */
#ifndef SSK_PHY_FADING_H
#define SSK_PHY_FADING_H

#include <ssk/core/error.h>
#include <ssk/phy/format.h>

SSK_BEGIN_DECLS

#define SSK_MAX_NAKAGAMI_M 1000

typedef enum ssk_fading_model {
    SSK_FADING_RAYLEIGH,
    SSK_FADING_RICIAN,
    SSK_FADING_NAKAGAMI, /* Independent paths with uniform phases. */
    SSK_FADING_NONE,     /* The one matrix in `channels`, or else all ones. */
    SSK_FADING_SAMPLES,  /* Each block picks one of `channels` at random. */
    SSK_FADING_MGF,      /* The caller's `mgf`. Serves the analysis and the abep fidelity. */
} ssk_fading_model;

/* In the enum's order, ending with NULL. The last model has no name: only C can supply it. */
extern const char *const ssk_fading_names[];

/* Where a Rician channel's line of sight leaves and arrives. */
typedef enum ssk_angles {
    SSK_ANGLES_FIXED,    /* As ssk_fading says, for every link. */
    SSK_ANGLES_GEOMETRY, /* As each signal says. A network takes that from where its nodes are. */
    SSK_ANGLES_AUTO,     /* A network chooses one of those. On a single link it is fixed. */
} ssk_angles;

/* In the enum's order, ending with NULL. */
extern const char *const ssk_angles_names[];

/* The analysis needs no more of a fading law than these. h_q is column q of H. */
typedef enum ssk_moment {
    SSK_MOMENT_SINGLE,     /* E exp(a |h_q|^2), for QAM. */
    SSK_MOMENT_PAIR,       /* E exp(a |h_q|^2 + b |h_t|^2), for TOSD-SSK and Alamouti. */
    SSK_MOMENT_DIFFERENCE, /* E exp(a |h_q - h_t|^2), for SSK. */
} ssk_moment;

typedef struct ssk_mgf_query {
    ssk_moment moment;
    size_t nr;
    size_t q;
    size_t t;
    ssk_complex a; /* The real parts of a and b are never positive. */
    ssk_complex b;
} ssk_mgf_query;

typedef struct ssk_mgf {
    /* Returns the logarithm of the moment, on any branch. */
    ssk_complex (*log_moment)(void *context, const ssk_mgf_query *query);
    void *context;
    bool pairs_alike; /* The answer does not depend on q and t, so one pair serves for all. */
} ssk_mgf;

/* The matrices are the caller's, and must outlive whatever is made from this. A setting that the
 * model cannot honour is an error, except that rice_k and nakagami_m are read by their models only.
 */
typedef struct ssk_fading {
    ssk_fading_model model;
    double rice_k; /* Linear: line-of-sight power over scattered power. */
    double nakagami_m;

    /* Rayleigh and Rician: scattered paths have E[h(r,i) conj h(s,j)] = Rrx(r,s) Rtx(i,j). Each end
     * takes rho^|i-j|, or a Hermitian positive semidefinite matrix with ones on its diagonal. */
    double rho_tx;
    double rho_rx;
    ssk_matrices tx_correlation;
    ssk_matrices rx_correlation;

    ssk_matrices path_powers; /* Nr x Nt, linear. Rayleigh, Rician and Nakagami. */

    /* Rician: the phase of the line of sight on path (r,t). Either an Nr x Nt matrix, or that of
     * two uniform linear arrays, 360 spacing (r sin(arrival) + t sin(departure)). */
    ssk_matrices los_phases_deg;
    double departure_deg; /* From broadside. */
    double arrival_deg;
    double spacing; /* In wavelengths. */

    /* Nr x Nt each; or one table with a row of Nr Nt values for each channel. */
    ssk_matrices channels;
    /* Scale `channels` and `path_powers` to unit mean power, so that the SNR means what it says. */
    bool normalize;

    ssk_mgf mgf;
    ssk_angles angles;

    /* For a network whose radios or modes differ in their antennas: the most that any has. The
     * matrices then have `most_nr` rows and up to `most_nt` columns, and are normalised as a whole.
     * A link with fewer antennas uses the first ones. With zeros, the matrices must fit the link.
     */
    size_t most_nr;
    size_t most_nt;
} ssk_fading;

/* Independent Rayleigh paths. */
ssk_fading ssk_fading_defaults(void);

/* Checks the settings against the size of the channel. */
ssk_status ssk_fading_check(const ssk_fading *fading, size_t nr, size_t nt, ssk_error *error);

/* Whether the format tells antennas apart by their channels alone, while the settings leave them
 * all the same fixed part: a line of sight from broadside, or `none` without a matrix. */
bool ssk_fading_hides_antennas(const ssk_fading *fading, const ssk_format *format);

/* Whether the law is defined as a process in time, which Doppler needs. */
ssk_status ssk_fading_check_doppler(const ssk_fading *fading, ssk_error *error);

SSK_END_DECLS
#endif
