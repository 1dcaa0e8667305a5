/* A 128-bit fingerprint of a sequence of byte strings, to tell inputs apart. Zeroed, it is empty.
 */
#ifndef SSK_CORE_DIGEST_H
#define SSK_CORE_DIGEST_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

#define SSK_DIGEST_TEXT_SIZE 33

typedef struct ssk_digest {
    uint64_t state[4];
} ssk_digest;

/* NULL counts as an empty string. */
void ssk_digest_add(ssk_digest *digest, const void *bytes, size_t count);
void ssk_digest_add_text(ssk_digest *digest, const char *text);

/* Writes 32 hexadecimal digits and a terminator. */
void ssk_digest_text(const ssk_digest *digest, char *text);

SSK_END_DECLS
#endif
