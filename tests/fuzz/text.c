/* Decoding. Its result is held against the C library's idea of UTF-8. */
#include "fuzz.h"

#include <locale.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static bool ready;
    ready = ready || setlocale(LC_CTYPE, "C.UTF-8");
    const ssk_file file = input_of(data, size);
    ssk_arena arena = {0};
    ssk_error error;
    char *text = NULL;
    if (accepted(ssk_file_text(&file, &arena, &text, &error), &error)) {
        require(ready && mbstowcs(NULL, text, 0) != (size_t)-1 && !strchr(text, '\r'));
        const ssk_file decoded = {"input", text, strlen(text)};
        char *again = NULL;
        require(ssk_file_text(&decoded, &arena, &again, &error) == SSK_OK);
        require(strcmp(text, again) == 0);
    }
    ssk_arena_free(&arena);
    return 0;
}
