#include <ssk/core/digest.h>

#include <ssk/core/array.h>

#include <Random123/threefry.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The Matyas-Meyer-Oseas construction on Threefry. */
static void absorb(ssk_digest *digest, threefry4x64_ctr_t block)
{
    threefry4x64_key_t key;
    memcpy(key.v, digest->state, sizeof digest->state);
    const threefry4x64_ctr_t cipher = threefry4x64(block, key);
    for (size_t i = 0; i < 4; i++) {
        digest->state[i] = cipher.v[i] ^ block.v[i];
    }
}

/* The first block leads with the length, so that strings cannot run into each other. */
void ssk_digest_add(ssk_digest *digest, const void *bytes, size_t count)
{
    threefry4x64_ctr_t block = {{count, 0, 0, 0}};
    size_t done = SSK_MIN(count, sizeof block - sizeof block.v[0]);
    if (done > 0) {
        memcpy(&block.v[1], bytes, done);
    }
    absorb(digest, block);
    for (; done < count; done += sizeof block) {
        memset(&block, 0, sizeof block);
        memcpy(&block, (const char *)bytes + done, SSK_MIN(count - done, sizeof block));
        absorb(digest, block);
    }
}

void ssk_digest_add_text(ssk_digest *digest, const char *text)
{
    ssk_digest_add(digest, text, strlen(text));
}

void ssk_digest_text(const ssk_digest *digest, char *text)
{
    snprintf(text, SSK_DIGEST_TEXT_SIZE, "%016" PRIx64 "%016" PRIx64, digest->state[0],
             digest->state[1]);
}
