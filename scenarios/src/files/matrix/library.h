/* Libraries that are loaded only when a file needs them. Were they linked, libmatio with HDF5 would
 * triple the time that every program takes to start, and libzip with OpenSSL would add half. */
#ifndef SSK_FILES_LIBRARY_H
#define SSK_FILES_LIBRARY_H

#include <ssk/core/error.h>

/* From one list of functions, these make a struct of pointers to them, and an array of names. */
#define SSK_FUNCTION_POINTER(name) __typeof__(name) *(name);
#define SSK_FUNCTION_NAME(name) #name,

/* Fills such a struct. `names` ends with NULL. The library stays loaded, as HDF5 cleans up only
 * when the program ends. */
ssk_status ssk_library_load(const char *soname, const char *const *names, void *functions,
                            const char *file_name, ssk_error *error);

#endif
