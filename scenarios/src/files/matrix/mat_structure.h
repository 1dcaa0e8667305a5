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
 * of each, but tests the checksum of the one with the index `unpacked`, which may be SIZE_MAX. */
ssk_status ssk_mat_check(const ssk_file *file, size_t unpacked, ssk_error *error);

#endif
