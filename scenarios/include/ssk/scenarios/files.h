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

/* Reads up to `most` bytes, unpacking a gzip file. */
ssk_status ssk_file_read(const char *path, size_t most, ssk_arena *arena, ssk_file *file,
                         ssk_error *error);

/* The file as UTF-8 with plain line ends, from UTF-8, UTF-16 or Windows-1252. */
ssk_status ssk_file_text(const ssk_file *file, ssk_arena *arena, char **text, ssk_error *error);

typedef struct ssk_positions {
    size_t count;
    ssk_point *points;
    const char **ids;   /* NULL without an id column. */
    const char *guess;  /* NULL, or how three or four columns without a header were understood. */
    const char *unused; /* NULL, or the name of a column of numbers that was not understood. */
} ssk_positions;

/* `columns` is NULL, or stands in for a header: "id x y". */
ssk_status ssk_read_positions(const ssk_file *file, const char *columns, ssk_arena *arena,
                              ssk_positions *positions, ssk_error *error);

/* A trace for each node. */
typedef struct ssk_movements {
    size_t count;
    ssk_mobility *nodes;
} ssk_movements;

ssk_status ssk_read_ns2_movements(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                                  ssk_error *error);
ssk_status ssk_read_bonnmotion(const ssk_file *file, ssk_arena *arena, ssk_movements *movements,
                               ssk_error *error);

/* A NumPy .npy array of up to three dimensions, or a table of numbers such as 0.5-1.2j. A header
 * can make pairs of columns into real and imaginary parts. */
ssk_status ssk_read_matrices(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                             ssk_error *error);

/* Rows of a time, and optionally a size. */
ssk_status ssk_read_offers(const ssk_file *file, ssk_arena *arena, ssk_traffic *traffic,
                           ssk_error *error);

typedef struct ssk_named_loss {
    const char *from;
    const char *to;
    double loss_db;
    size_t line;
} ssk_named_loss;

/* Rows of two names and a loss. */
ssk_status ssk_read_losses(const ssk_file *file, ssk_arena *arena, ssk_named_loss **losses,
                           size_t *count, ssk_error *error);

SSK_END_DECLS
#endif
