/* Errors. A function that can fail returns a status and fills the ssk_error passed last, which may
 * be NULL. The libraries never print or exit. */
#ifndef SSK_CORE_ERROR_H
#define SSK_CORE_ERROR_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

typedef enum ssk_status {
    SSK_OK,
    SSK_INVALID, /* The input is wrong, or asks for something that does not exist. */
    SSK_NO_MEMORY,
    SSK_FAILED,      /* A computation or a system call went wrong. */
    SSK_INTERRUPTED, /* The caller's progress callback asked to stop. */
} ssk_status;

#define SSK_MESSAGE_SIZE 1024
#define SSK_KEY_SIZE 64

typedef struct ssk_error {
    ssk_status status;
    char message[SSK_MESSAGE_SIZE]; /* One that was too long ends with "...". */
    /* The setting at fault, as a scenario spells it, such as "radio.pilots"; or empty. */
    char key[SSK_KEY_SIZE];
} ssk_error;

/* Fills the error with a status and a message as for printf, and with no key. */
void ssk_error_set(ssk_error *error, ssk_status status, const char *format, ...) SSK_PRINTF(3, 4);

/* If the status is SSK_INVALID and the error names no key yet, it gets this one. Gives the status.
 */
ssk_status ssk_error_blame(ssk_status status, const char *key, ssk_error *error);

/* Fills the error and evaluates to its status. */
#define SSK_FAIL(error, status, ...)                                                               \
    (ssk_error_set(error, status, __VA_ARGS__), (ssk_status)(status))
#define SSK_FAIL_KEY(error, key, ...)                                                              \
    (ssk_error_blame(SSK_FAIL(error, SSK_INVALID, __VA_ARGS__), key, error), SSK_INVALID)
#define SSK_FAIL_MEMORY(error) SSK_FAIL(error, SSK_NO_MEMORY, "out of memory")

/* Returns from the calling function if the call fails. */
#define SSK_TRY(call)                                                                              \
    do {                                                                                           \
        const ssk_status ssk_tried = (call);                                                       \
        if (ssk_tried != SSK_OK) {                                                                 \
            return ssk_tried;                                                                      \
        }                                                                                          \
    } while (0)

SSK_END_DECLS
#endif
