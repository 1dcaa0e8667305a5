/* An array of any shape, and the readers of the formats that hold matrices. */
#ifndef SSK_FILES_ARRAY_H
#define SSK_FILES_ARRAY_H

#include "files/input.h"
#include <ssk/core/word_list.h>

#include <ssk/scenarios/matrices.h>

#define SSK_MAX_AXES 32
#define SSK_ARRAY_NAME_SIZE 256

typedef struct ssk_array {
    const char *name; /* Of its file, for messages. */
    size_t rank;
    size_t shape[SSK_MAX_AXES];
    ssk_complex *values; /* The last axis runs fastest. */
    bool from_matlab;
    bool header_runs_down; /* A table's first two columns are called like h11 and h21. */
} ssk_array;

/* The unsigned integer in `size` bytes, at most 8. */
static inline uint64_t ssk_unsigned_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | bytes[big_endian ? i : size - 1 - i];
    }
    return value;
}

/* Fails for an empty array, and for one past the limits. */
ssk_status ssk_array_add_axis(ssk_array *array, size_t length, ssk_error *error);
size_t ssk_array_size(const ssk_array *array);
void ssk_array_add_to_digest(const ssk_array *array, ssk_digest *digest);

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
ssk_status ssk_array_load(const ssk_stored_values *stored, ssk_arena *arena, ssk_array *array,
                          ssk_error *error);

/* Picks one of a file's arrays: that of the wanted name, or else the only one. */
typedef struct ssk_array_choice {
    const char *wanted; /* May be NULL. */
    size_t matches;
    char first[SSK_ARRAY_NAME_SIZE];
    ssk_name_list names; /* Of all, for a message. */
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
/* `is_on_disk` says that the file's name leads to these very bytes, so that no copy is needed. */
ssk_status ssk_read_mat(const ssk_file *file, bool is_on_disk, const char *variable,
                        ssk_arena *arena, ssk_array *array, ssk_error *error);
ssk_status ssk_read_matrix_table(ssk_input *input, ssk_arena *arena, ssk_array *array,
                                 ssk_error *error);
/* Fills an ssk_array from a file of any of these formats. Its values go into the input's digest. */
ssk_file_parser ssk_parse_array;

/* Does what the query asks for, and sets its note. The matrices may share the values. */
ssk_status ssk_array_to_matrices(const ssk_array *array, ssk_matrix_query *query, ssk_arena *arena,
                                 ssk_matrices *matrices, ssk_error *error);

/* Libraries that are loaded only when a file needs them. Were they linked, libmatio with HDF5 would
 * triple the time that every program takes to start, and libzip with OpenSSL would add half.
 *
 * From one list of functions, these make a struct of pointers to them, and an array of names. */
#define SSK_FUNCTION_POINTER(name) __typeof__(name) *(name);
#define SSK_FUNCTION_NAME(name) #name,

/* Fills such a struct. `names` ends with NULL. The library stays loaded, as HDF5 cleans up only
 * when the program ends. */
ssk_status ssk_library_load(const char *soname, const char *const *names, void *functions,
                            const char *file_name, ssk_error *error);

/* complex.c */

/* Reads 0.5, 1.2j, 0.5-1.2i or (0.5-1.2j), with `point` as the decimal mark. */
bool ssk_complex_scan(const char *text, char point, ssk_complex *value);

/* Turns rows of (re,im), as Octave and C++ write them, into rows of re+imj, in place. Their commas
 * then cannot be taken for separators. */
void ssk_complex_rewrite_pairs(char *text);

/* mat_structure.c: the checks of a MAT-file that libmatio leaves out. */

/* Version 4 has no magic bytes, but starts with the binary header of its first matrix. */
bool ssk_file_is_mat4(const ssk_file *file);
/* Version 7.3 is an HDF5 file, which that library checks. */
bool ssk_mat_is_hdf5(const ssk_file *file);

ssk_status ssk_mat_refuse_damage(const char *name, ssk_error *error);

/* Checks that the variables fill the file, and that their headers fit them. It reads only the start
 * of each, but tests the checksum of the one with the index `unpacked`, which may be SIZE_MAX. */
ssk_status ssk_mat_check(const ssk_file *file, size_t unpacked, ssk_error *error);

#endif
