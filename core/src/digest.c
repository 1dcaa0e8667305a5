#include <ssk/core/digest.h>

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <xxhash.h>

/* Each string is hashed alone with XXH3, and that hash is then chained to the digest so far. So
 * "ab" followed by "c" differs from "a" followed by "bc". */
void ssk_digest_add(ssk_digest *digest, const void *bytes, size_t count)
{
    const XXH128_hash_t string = XXH3_128bits(bytes, bytes ? count : 0);
    const uint64_t chain[] = {digest->state[0], digest->state[1], string.high64, string.low64};
    const XXH128_hash_t chained = XXH3_128bits(chain, sizeof chain);
    digest->state[0] = chained.high64;
    digest->state[1] = chained.low64;
}

void ssk_digest_add_text(ssk_digest *digest, const char *text)
{
    ssk_digest_add(digest, text, text ? strlen(text) : 0);
}

void ssk_digest_text(const ssk_digest *digest, char *text)
{
    snprintf(text, SSK_DIGEST_TEXT_SIZE, "%016" PRIx64 "%016" PRIx64, digest->state[0],
             digest->state[1]);
}
