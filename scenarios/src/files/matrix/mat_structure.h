/* The checks of a MAT-file that libmatio leaves out: it passes over a variable that is cut off or
 * fails its checksum, and allocates whatever size a header claims. */
#ifndef SSK_FILES_MAT_STRUCTURE_H
#define SSK_FILES_MAT_STRUCTURE_H

#include <ssk/scenarios/files.h>

/* Version 4 has no magic bytes, but starts with the binary header of its first matrix. */
bool ssk_file_is_mat4(const ssk_file *file);
/* Version 7.3 is an HDF5 file, which that library checks. */
bool ssk_mat_is_hdf5(const ssk_file *file);

ssk_status ssk_mat_refuse_damage(const char *name, ssk_error *error);

/* Checks that the variables fill the file, and that their headers fit them. It reads only the start
 * of each. */
ssk_status ssk_mat_check_headers(const ssk_file *file, ssk_error *error);
/* After that: tests the checksum of the variable with this index, if it has one. */
ssk_status ssk_mat_check_variable(const ssk_file *file, size_t index, ssk_error *error);

#endif
