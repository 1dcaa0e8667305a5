/* An array of any shape from a binary file, and the readers of the formats that hold matrices. */
#ifndef SSK_FILES_ARRAY_H
#define SSK_FILES_ARRAY_H

#include <ssk/scenarios/files.h>

#define SSK_MAX_AXES 32

/* Starts zeroed. */
typedef struct ssk_array {
    size_t rank;
    size_t shape[SSK_MAX_AXES];
    ssk_complex *values; /* The last axis runs fastest. */
} ssk_array;

/* Fails for an empty array, and for one past the limits. */
ssk_status ssk_array_add_axis(const char *name, ssk_array *array, size_t length, ssk_error *error);
size_t ssk_array_size(const ssk_array *array);

typedef struct ssk_number_format {
    size_t size; /* 4 or 8 bytes, or for an integer also 1 or 2. */
    bool is_integer;
    bool is_signed;
    bool big_endian;
} ssk_number_format;

/* The values as a file or a library holds them. */
typedef struct ssk_stored_values {
    const unsigned char *real;
    const unsigned char *imaginary; /* May be NULL. */
    size_t stride;                  /* In bytes. */
    ssk_number_format format;
    bool column_major; /* The first axis runs fastest. */
} ssk_stored_values;

/* Fills an array that has its shape. Fails for a value that is not finite. */
ssk_status ssk_array_load(const char *name, const ssk_stored_values *stored, ssk_arena *arena,
                          ssk_array *array, ssk_error *error);

/* Picks one of a file's arrays: that of the wanted name, or else the only one. */
typedef struct ssk_array_choice {
    const char *wanted; /* May be NULL. */
    size_t matches;
    char first[64];
    char names[200]; /* Of all, for a message. */
} ssk_array_choice;

/* Call it for each array. Returns true for the first that matches. */
bool ssk_array_choice_offer(ssk_array_choice *choice, const char *name, size_t length);
/* Fails unless just one did. */
ssk_status ssk_array_choice_check(const ssk_array_choice *choice, const char *file_name,
                                  ssk_error *error);

ssk_status ssk_read_npy(const ssk_file *file, ssk_arena *arena, ssk_array *array, ssk_error *error);
/* `variable` is NULL, or the name of the array. */
ssk_status ssk_read_npz(const ssk_file *file, const char *variable, ssk_arena *arena,
                        ssk_array *array, ssk_error *error);
ssk_status ssk_read_mat(const ssk_file *file, const char *variable, ssk_arena *arena,
                        ssk_array *array, ssk_error *error);
ssk_status ssk_read_matrix_table(const ssk_file *file, ssk_arena *arena, ssk_matrices *matrices,
                                 ssk_error *error);

#endif
