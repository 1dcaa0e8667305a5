/* What the other layers ask about a format, and about a fading. */
#ifndef SSK_PHY_FORMAT_QUERIES_H
#define SSK_PHY_FORMAT_QUERIES_H

#include <ssk/phy/fading.h>

SSK_BEGIN_DECLS

/* Whether two formats agree in every setting. Codebooks count by their values. */
bool ssk_format_equal(const ssk_format *a, const ssk_format *b);

/* The pilots that each antenna sends in a block. */
static inline size_t ssk_format_pilots_sent(const ssk_format *format)
{
    return format->pilots == SSK_NO_PILOTS ? 0 : format->pilots;
}

/* Whether the receiver takes the channel from the pilots. */
static inline bool ssk_format_estimates(const ssk_format *format)
{
    return ssk_format_pilots_sent(format) > 0 && !format->ideal_estimate;
}

/* Whether the receiver does without any knowledge of the channel. */
static inline bool ssk_format_is_noncoherent(const ssk_format *format)
{
    return format->pilots == SSK_NO_PILOTS && !format->ideal_estimate;
}

static inline size_t ssk_format_active(const ssk_format *format)
{
    return format->active ? format->active : SSK_DEFAULT_ACTIVE;
}

/* Of all pilots that go into one path's estimate, over a data symbol's; 0 if none do. */
static inline double ssk_format_pilot_energy(const ssk_format *format)
{
    return ssk_format_estimates(format) ? format->pilot_ratio * (double)format->pilots : 0;
}

bool ssk_scheme_reads(ssk_scheme scheme, ssk_scheme_parameter parameter);

/* The quick part of ssk_format_check: all but a codebook's values. */
bool ssk_format_has_layout(const ssk_format *format);

/* The transmit chains that the scheme needs: one for each antenna that sends at once, but one for
 * QSM. 0 if the format is not valid. */
size_t ssk_format_rf_chains(const ssk_format *format);

/* Whether the format tells antennas apart by their channels alone, while the settings leave them
 * all the same fixed part: a line of sight from broadside, or `none` without a matrix. */
bool ssk_fading_hides_antennas(const ssk_fading *fading, const ssk_format *format);

/* Whether the law is defined as a process in time, which Doppler needs. */
ssk_status ssk_fading_check_doppler(const ssk_fading *fading, ssk_error *error);

SSK_END_DECLS
#endif
