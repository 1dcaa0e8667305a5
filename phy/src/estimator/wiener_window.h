/* What the Wiener filter knows of a window of a frame, whatever the SNR and the pilots' values.
 *
 * An entry of H is a sum of the Doppler basis phi_k, with weights w. The weights of a group of
 * entries have the moments power (R^T R x I), where R is the group's root and x is Kronecker's
 * product. The pilots are y = A w + n. The eigenvectors V of
 *
 *     M = (R x I) A^T A (R x I)^T
 *
 * give the modes T = (R x I)^T V. With w = T c, the parts of c are uncorrelated both before and
 * after the pilots are seen, and the pilots hold the energy of its eigenvalue on each. */
#ifndef SSK_WIENER_WINDOW_H
#define SSK_WIENER_WINDOW_H

#include "channel/doppler_basis.h"
#include "channel/second_moments.h"

#include <ssk/core/map.h>

/* A window of the symbols from `from` to `to`. The basis has its time 0 at `from`. */
typedef struct ssk_wiener_span {
    const ssk_fading_law *law;
    const ssk_path_groups *groups;
    size_t pilots;   /* Of an antenna in a burst, */
    size_t preamble; /* before the first burst, */
    size_t period;   /* and from one burst to the next. */
    size_t from;
    size_t to;
    double doppler; /* The three arguments of the basis. */
    double receiver_doppler;
    size_t reach;
} ssk_wiener_span;

/* An antenna's pilots are numbered through the frame. This many lie before a symbol. */
static inline size_t ssk_pilots_before(const ssk_wiener_span *span, size_t antenna, size_t symbol)
{
    const size_t first = span->preamble + antenna * span->pilots;
    if (symbol <= first) {
        return 0;
    }
    return (symbol - first) / span->period * span->pilots +
           SSK_MIN((symbol - first) % span->period, span->pilots);
}

static inline size_t ssk_symbol_of_pilot(const ssk_wiener_span *span, size_t antenna, size_t pilot)
{
    return span->preamble + pilot / span->pilots * span->period + antenna * span->pilots +
           pilot % span->pilots;
}

typedef struct ssk_wiener_window {
    ssk_wiener_span span; /* Of the earliest window that has the same pilots at the same times. */
    ssk_doppler_basis basis;
    size_t unknowns;   /* Of a group. The weight of phi_k in its entry e is e * basis.size + k. */
    double *at_pilots; /* The basis at each pilot, antenna after antenna. */
    /* For each kind of group: */
    double *energies;   /* the eigenvalues of M, */
    double *modes;      /* T, row by row, */
    double *transposed; /* and T^T. */
    double values[];
} ssk_wiener_window;

/* Weights are matrices whose entries lie in the order of the groups, each with a value for every
 * function of the basis. */
static inline size_t ssk_weight_count(const ssk_wiener_window *window)
{
    return window->span.groups->count * window->unknowns;
}

/* Where those of a path's real part start. */
static inline size_t ssk_weights_of_path(const ssk_wiener_window *window, size_t r, size_t t)
{
    const ssk_path_groups *groups = window->span.groups;
    return (2 * r * groups->row_step + t * groups->antenna_step) * window->basis.size;
}

/* From a row of H to the next, such as from a real part to its imaginary part. */
static inline size_t ssk_weights_row_step(const ssk_wiener_window *window)
{
    return window->span.groups->row_step * window->basis.size;
}

/* The windows that a receiver has met. Zeroed, it is empty. */
typedef struct ssk_wiener_windows {
    ssk_wiener_window **items;
    size_t count;
    size_t capacity;
    ssk_map numbers; /* From a span's hash to its place among the items, from 1. */
    size_t bytes;
} ssk_wiener_windows;

/* Finds a window, or works it out. It lasts until the windows are cleared. */
ssk_status ssk_wiener_windows_find(ssk_wiener_windows *windows, const ssk_wiener_span *span,
                                   const ssk_wiener_window **window, ssk_error *error);
void ssk_wiener_windows_clear(ssk_wiener_windows *windows);

#endif
