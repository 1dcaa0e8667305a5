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

/* The settings of ssk_fading; <ssk/core/settings.h> says how to read a row. One that the model
 * cannot honour is an error, except that rice_k and nakagami_m are read by their models only.
 *
 * In Rayleigh and Rician fading, scattered paths have E[h(r,i) conj h(s,j)] = Rrx(r,s) Rtx(i,j).
 * Each end takes rho^|i-j|, or a Hermitian positive semidefinite matrix with ones on its diagonal.
 * path_powers serves those two models and Nakagami.
 *
 * The phase of a line of sight on path (r,t) comes from los_phases_deg, or is that of two uniform
 * linear arrays, 360 spacing (r sin(arrival) + t sin(departure)).
 *
 * `channels` may also be one table with a row of Nr Nt values for each channel. */
/* clang-format off */
#define SSK_FADING_SETTINGS(ROW) \
    ROW(ssk_fading_model, model, "model", "rayleigh", "Law of the channel matrix", \
        .choices = ssk_fading_names, .most = SSK_FADING_MGF, .lenient = true, \
        .attribute = "Fading") \
    ROW(double, rice_k, "rice_k", NULL, "Line-of-sight power over scattered power", \
        RANGE(RATIO, 0, 1e9), .only = ONLY(SSK_FADING_RICIAN), .required = true) \
    ROW(double, nakagami_m, "nakagami_m", NULL, "Shape of the fading; 1 is Rayleigh", \
        RANGE(NONE, 0.5, SSK_MAX_NAKAGAMI_M), .only = ONLY(SSK_FADING_NAKAGAMI), .required = true) \
    ROW(double, rho_tx, "rho_tx", "0", "Correlation of neighbouring transmit antennas", \
        RANGE(NONE, -1, 1)) \
    ROW(double, rho_rx, "rho_rx", "0", "Correlation of neighbouring receive antennas", \
        RANGE(NONE, -1, 1)) \
    ROW(ssk_matrices, tx_correlation, "tx_correlation", NULL, \
        "Nt x Nt correlation, in place of rho_tx") \
    ROW(ssk_matrices, rx_correlation, "rx_correlation", NULL, \
        "Nr x Nr correlation, in place of rho_rx") \
    ROW(ssk_matrices, path_powers, "path_powers", NULL, "Nr x Nt mean powers, linear") \
    ROW(ssk_matrices, los_phases_deg, "los_phases", NULL, \
        "Nr x Nt line-of-sight phases, in degrees", .only = ONLY(SSK_FADING_RICIAN)) \
    ROW(ssk_angles, angles, "angles", "auto", \
        "The next two keys for all links, or each link's own from position and orientation; " \
        "auto is geometry, unless an angle or los_phases is given, or no node has a position", \
        .choices = ssk_angles_names, .only = ONLY(SSK_FADING_RICIAN), .scope = SSK_SCOPE_NETWORK) \
    ROW(double, departure_deg, "departure_angle", NULL, \
        "Of a fixed line of sight, from the array's broadside; 0 without it", \
        RANGE(DEGREE, -360, 360), .only = ONLY(SSK_FADING_RICIAN)) \
    ROW(double, arrival_deg, "arrival_angle", NULL, "The same at the receiver", \
        RANGE(DEGREE, -360, 360), .only = ONLY(SSK_FADING_RICIAN)) \
    ROW(double, spacing, "antenna_spacing", "0.5", "In wavelengths, for the two angles", \
        RANGE(NONE, 0, 1e6), .only = ONLY(SSK_FADING_RICIAN)) \
    ROW(ssk_matrices, channels, "channels", NULL, \
        "One Nr x Nt matrix for none, or N of them for samples") \
    ROW(bool, normalize, "normalize", "true", "Scale channels and path_powers to unit mean power", \
        .needs = SSK_NEEDS_GIVEN_POWERS)
/* clang-format on */

/* The matrices are the caller's, and must outlive whatever is made from this. */
typedef struct ssk_fading {
    SSK_FADING_SETTINGS(SSK_MEMBER)
    ssk_mgf mgf;

    /* For a network whose radios or modes differ in their antennas: the most that any has. The
     * matrices then have `most_nr` rows and up to `most_nt` columns, and are normalised as a whole.
     * A link with fewer antennas uses the first ones. With zeros, the matrices must fit the link.
     */
    size_t most_nr;
    size_t most_nt;
} ssk_fading;

/* Independent Rayleigh paths. The other models find fixed angles, and 1 for rice_k and nakagami_m.
 */
ssk_fading ssk_fading_defaults(void);

SSK_END_DECLS
#endif
