/* Words as people type them: choices, and suggestions for misspelt names. */
#include <ssk/core/quantity.h>

#include <ssk/core/array.h>
#include <ssk/core/word_list.h>

#include <stdio.h>
#include <string.h>

#define ENDING_SIZE sizeof " and 18446744073709551615 more"

void ssk_name_list_add(ssk_name_list *list, const char *joint, const char *name)
{
    joint = list->count++ > 0 ? joint : "";
    char *end = list->text + list->listed_length;
    const size_t length = list->listed_length + strlen(joint) + strlen(name);
    if (list->left_out == 0 && length + ENDING_SIZE <= sizeof list->text) {
        stpcpy(stpcpy(end, joint), name);
        list->listed_length = length;
    } else {
        snprintf(end, ENDING_SIZE, " and %zu more", ++list->left_out);
    }
}

static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Whatever their letter case, hyphens, underscores, spaces and slashes. */
static bool same_word(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, "-_ /");
        b += strspn(b, "-_ /");
        if (lower_case(*a) != lower_case(*b) || !*a) {
            return !*a && !*b;
        }
    }
}

ssk_status ssk_choice_parse(const char *text, const char *const *names, int *choice,
                            ssk_error *error)
{
    static const char *const synonyms[][2] = {{"tosd-ssk", "tosd"},
                                              {"csma/ca", "csma"},
                                              {"pure-aloha", "aloha"},
                                              {"rice", "rician"},
                                              {"ricean", "rician"},
                                              {"nakagami-m", "nakagami"},
                                              {"free-space", "friis"},
                                              {"two-ray-ground", "two-ray"},
                                              {"constant-velocity", "velocity"},
                                              {"hann", "raised-cosine"},
                                              {"grey", "gray"},
                                              {"built-in", "builtin"}};
    const char *meant = text;
    for (size_t i = 0; i < SSK_COUNT(synonyms); i++) {
        meant = same_word(text, synonyms[i][0]) ? synonyms[i][1] : meant;
    }

    for (*choice = 0; names[*choice]; ++*choice) {
        if (same_word(meant, names[*choice])) {
            return SSK_OK;
        }
    }
    ssk_name_list known = {0};
    for (size_t i = 0; names[i]; i++) {
        ssk_name_list_add(&known, names[i + 1] ? ", " : " or ", names[i]);
    }
    *choice = 0;
    return SSK_FAIL(error, SSK_INVALID, "expected %s, not \"%.60s\"", known.text, text);
}

/* The Damerau-Levenshtein distance in its restricted form: the fewest insertions, deletions,
 * substitutions and swaps of neighbours. cost[i][j] is that between the first i and j letters. */
size_t ssk_spelling_distance(const char *typed, const char *known)
{
    enum {
        LONGEST = 40
    };
    const size_t rows = strnlen(typed, LONGEST);
    const size_t columns = strnlen(known, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            cost[i][j] = i + j;
            if (i > 0 && j > 0) {
                const size_t changed =
                    cost[i - 1][j - 1] + (lower_case(typed[i - 1]) != lower_case(known[j - 1]));
                cost[i][j] = SSK_MIN(changed, SSK_MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && typed[i - 1] == known[j - 2] && typed[i - 2] == known[j - 1]) {
                cost[i][j] = SSK_MIN(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    const size_t edits = cost[rows][columns];
    const bool contained =
        SSK_MIN(rows, columns) >= 4 && (strstr(known, typed) || strstr(typed, known));
    return edits <= SSK_MAX(rows, columns) / 3 || contained ? edits : SIZE_MAX;
}
