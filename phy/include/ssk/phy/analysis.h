/* The average bit error probability (ABEP) of a detector that takes its pilot estimate for true.
 *
 * Each error event is a quadratic form D falling below 0, which has the probability
 *
 *     P = 1/(2 pi j) * integral of E[exp(-s D)] / s ds, along Re s = c > 0.
 *
 * With c at the integrand's saddle point nothing cancels, so P keeps about nine digits however
 * small it is. Independent Rayleigh paths have a finite sum of positive terms, which serves
 * where it is quicker. The result is exact for two words, and as a rule for QAM and Alamouti.
 * Otherwise it is the union bound of Di Renzo et al., capped at 1/2. It says nothing of packets:
 * see link.h. */
#ifndef SSK_PHY_ANALYSIS_H
#define SSK_PHY_ANALYSIS_H

#include <ssk/phy/link.h>

SSK_BEGIN_DECLS

#define SSK_MAX_SNR_DB 300
/* The union bound of a codebook visits every pair of its words. */
#define SSK_MAX_ANALYSED_WORDS 8192

typedef struct ssk_analysis ssk_analysis;

typedef struct ssk_abep {
    double value;
    double log10_value;    /* Holds where `value` underflows. */
    double relative_error; /* An estimate, on the safe side. */
    bool exact;            /* Or else an upper bound. */
} ssk_abep;

/* Fails, naming the fidelity that serves, where the combination has no analytic form. So it
 * does for a code: the ABEP before the decoder is that of the same format without one. */
ssk_status ssk_analysis_create(const ssk_format *format, size_t nr, const ssk_fading *fading,
                               ssk_analysis **analysis, ssk_error *error);
/* The same for a link's receiver: its nr, fading, estimator and frequency offset. The estimator
 * lmmse is analysed in block fading. */
ssk_status ssk_analysis_create_for_link(const ssk_format *format, const ssk_link_config *link,
                                        ssk_analysis **analysis, ssk_error *error);
void ssk_analysis_destroy(ssk_analysis *analysis);

/* Gives the average bit error probability at a mean Es/N0 for each receive antenna. */
ssk_status ssk_analysis_abep(ssk_analysis *analysis, double snr_db, ssk_abep *abep,
                             ssk_error *error);

/* The SNR at which the ABEP is `target`, between 0 and 1/2. It is NaN if the ABEP stays above the
 * target, as when two antennas cannot be told apart. */
ssk_status ssk_analysis_required(ssk_analysis *analysis, double target, double *snr_db,
                                 ssk_error *error);

/* Whether the ABEP is exact, or else a union bound. */
bool ssk_analysis_is_exact(const ssk_analysis *analysis);

SSK_END_DECLS
#endif
