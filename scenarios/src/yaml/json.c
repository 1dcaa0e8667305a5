/* JSON is YAML, but for one kind of escape. */
#include "yaml/value.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The value of an escape with four digits, or 0. */
static unsigned long escaped_unit(const char *at)
{
    char digits[5] = "";
    if (at[0] == '\\' && at[1] == 'u') {
        memcpy(digits, at + 2, strnlen(at + 2, 4));
    }
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

void ssk_json_join_surrogates(char *text)
{
    char *out = text[strspn(text, " \t\n")] == '{' ? strchr(text, '\\') : NULL;
    if (!out) {
        return;
    }
    for (const char *at = out; *at;) {
        const unsigned long high = escaped_unit(at) - 0xd800;
        const unsigned long low = high < 0x400 ? escaped_unit(at + 6) - 0xdc00 : ULONG_MAX;
        if (low < 0x400) {
            out += snprintf(out, 11, "\\U%08lx", 0x10000 + (high << 10) + low);
            at += 12;
            continue;
        }
        if (at[0] == '\\' && at[1] == '\\') {
            *out++ = *at++;
        }
        *out++ = *at++;
    }
    *out = '\0';
}
