/* The matrices that a key or an option gives: as rows, or as the name of a file. */
#ifndef SSK_SCENARIOS_MATRICES_H
#define SSK_SCENARIOS_MATRICES_H

#include <ssk/core/arena.h>
#include <ssk/phy/fading.h>

SSK_BEGIN_DECLS

/* What the caller knows of the matrices in a file. Zeroed, it is nothing. */
typedef struct ssk_matrix_query {
    size_t nr; /* The antennas, which show which of an array's axes is which. */
    size_t nt;
    /* NULL, or the order of the axes, such as "n,nt,nr". It needs the antennas. Without it, a shape
     * that fits them in two orders is refused. */
    const char *axes;
    const char *encoding; /* Of a table, as iconv calls it. NULL is UTF-8. */
    /* Refuses a list in which some matrices are all zero, as scaling it to unit mean power would
     * lift the others. It needs the antennas. */
    bool refuse_zero_channels;
    const char *note; /* Gets NULL, or the order that was taken if it is unusual for the format. */
} ssk_matrix_query;

/* From rows such as "[[1, 0.5j], [-0.5j, 1]]", or from the file of that name: a NumPy .npy or .npz
 * array, a MAT-file, or a table of numbers such as 0.5-1.2j or (0.5,-1.2). */
ssk_status ssk_matrices_parse(const char *text, ssk_matrix_query *query, ssk_arena *arena,
                              ssk_matrices *matrices, ssk_error *error);

/* Gives the file of a path such as "channels.npz:H" or "channels.mat:meas.H", and the array's name
 * in `variable`; that is NULL for any other path. The file is NULL if the path is, or if memory
 * runs out. */
const char *ssk_path_split(ssk_arena *arena, const char *path, const char **variable);

SSK_END_DECLS
#endif
