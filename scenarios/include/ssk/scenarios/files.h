/* The files that a scenario can point to. Each reader puts its result in the caller's arena, and
 * names the file and line in its errors. */
#ifndef SSK_SCENARIOS_FILES_H
#define SSK_SCENARIOS_FILES_H

#include <ssk/core/arena.h>
#include <ssk/models/network.h>

SSK_BEGIN_DECLS

#define SSK_MAX_SCENARIO_BYTES ((size_t)16 << 20)
#define SSK_MAX_DATA_BYTES ((size_t)128 << 20)
#define SSK_MAX_CELLS 16000000

typedef struct ssk_file {
    const char *name;
    const char *bytes;
    size_t size;
} ssk_file;

/* Reads up to `most` bytes, unpacking a gzip file. Anything else behind the gzip data is refused.
 */
ssk_status ssk_file_read(const char *path, size_t most, ssk_arena *arena, ssk_file *file,
                         ssk_error *error);

/* The file as UTF-8 with plain line ends. It must be UTF-8, or start with a byte-order mark. The
 * readers below take their files in the same way. */
ssk_status ssk_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error);
/* The same for a file that, without such a mark, is in an encoding that iconv knows, such as
 * "windows-1252". NULL is UTF-8. */
ssk_status ssk_file_text_from(const ssk_file *file, const char *encoding, ssk_arena *arena,
                              char **text, ssk_error *error);

typedef struct ssk_positions {
    size_t count;
    ssk_point *points;
    const char **ids;   /* NULL without an id column. */
    const char *guess;  /* NULL, or how three or four columns without a header were understood. */
    const char *unused; /* NULL, or the name of a column of numbers that was not understood. */
} ssk_positions;

/* `columns` is NULL, or stands in for a header: "id x y". Latitude and longitude become metres east
 * (x) and north (y) of their centre. x and y that look like degrees are refused, unless the header
 * gives their unit. */
ssk_status ssk_read_positions(const ssk_file *file, const char *columns, ssk_arena *arena,
                              ssk_positions *positions, ssk_error *error);

/* A trace for each node. A number that the file leaves out has an empty one. */
typedef struct ssk_movements {
    size_t count;
    ssk_mobility *nodes;
    const char **ids; /* NULL, unless the file names its nodes. */
} ssk_movements;

ssk_status ssk_read_ns2_movements(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                                  ssk_error *error);
ssk_status ssk_read_bonnmotion(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                               ssk_error *error);
/* Rows of node, time, x and y. */
ssk_status ssk_read_cooja(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                          ssk_error *error);
/* SUMO's floating-car XML. A node is present only in the time steps that list it, and jumps where
 * its speed cannot take it. */
ssk_status ssk_read_sumo(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                         ssk_error *error);

/* A NumPy .npy or .npz array of shape (N, rows, columns), a MAT-file's array of rows x columns x N,
 * or a table of numbers such as 0.5-1.2j or (0.5,-1.2). A header can make pairs of columns into
 * real and imaginary parts. For a MAT-file, libmatio is loaded and is given a copy in TMPDIR; one
 * of version 7.3 also closes libmatio's log. */
ssk_status ssk_read_matrices(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                             ssk_error *error);

/* What the caller knows of the matrices in a file. Zeroed, it is nothing. */
typedef struct ssk_matrix_query {
    /* The array's name, where a .mat or .npz file holds several: "H", or "meas.H" in a struct. */
    const char *variable;
    size_t nr; /* The antennas, which show which of an array's axes is which. */
    size_t nt;
    /* NULL, or the order of the axes, such as "n,nt,nr". It needs the antennas. Without it, a shape
     * that fits them in two orders is refused. */
    const char *axes;
    const char *encoding; /* Of a table, as for ssk_file_text_from. */
    /* Refuses a list in which some matrices are all zero, as scaling it to unit mean power would
     * lift the others. It needs the antennas. */
    bool refuse_zero_channels;
    const char *note; /* Gets NULL, or the order that was taken if it is unusual for the format. */
} ssk_matrix_query;

ssk_status ssk_query_matrices(const ssk_file *file, ssk_matrix_query *query, ssk_arena *arena,
                              ssk_matrices *matrices, ssk_error *error);
/* As ssk_matrices_parse. The variable is that which the text names. */
ssk_status ssk_matrices_parse_for(const char *text, ssk_matrix_query *query, ssk_arena *arena,
                                  ssk_matrices *matrices, ssk_error *error);
/* The "H" of a path such as "channels.mat:H" or "channels.npz:H", or NULL. */
const char *ssk_path_variable(const char *path);

/* Rows of a time, and optionally a size. Rows that are slightly out of order are sorted, and times
 * since 1970 count from the first packet. */
ssk_status ssk_read_offers(const ssk_file *file, ssk_arena *arena, ssk_traffic *traffic,
                           ssk_error *error);

typedef struct ssk_named_loss {
    const char *from;
    const char *to;
    double loss_db; /* INFINITY for no link. */
    size_t line;
} ssk_named_loss;

/* Rows of two names and a loss. */
ssk_status ssk_read_losses(const ssk_file *file, ssk_arena *arena, ssk_named_loss **losses,
                           size_t *count, ssk_error *error);

SSK_END_DECLS
#endif
