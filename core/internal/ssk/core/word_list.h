/* The words of a text, and lists of words such as "time t timestamp". */
#ifndef SSK_CORE_WORD_LIST_H
#define SSK_CORE_WORD_LIST_H

#include <ssk/core/error.h>

#include <string.h>
#include <strings.h>

typedef struct ssk_token {
    const char *start;
    size_t length;
} ssk_token;

/* Steps to the next word, from {text, 0} on. Returns false after the last. */
static inline bool ssk_next_word(ssk_token *word, const char *breaks)
{
    word->start += word->length;
    word->start += strspn(word->start, breaks);
    word->length = strcspn(word->start, breaks);
    return word->length > 0;
}

/* 0 if the word is not in the list, in any letter case; and the more, the earlier it is. */
static inline int ssk_word_rank(const char *list, const char *word, size_t length)
{
    for (ssk_token name = {list, 0}; ssk_next_word(&name, " ");) {
        if (name.length == length && strncasecmp(name.start, word, length) == 0) {
            return (int)strlen(name.start);
        }
    }
    return 0;
}

static inline bool ssk_is_listed(const char *list, const char *word)
{
    return ssk_word_rank(list, word, strlen(word)) > 0;
}

/* Names for a message, as "a, b, c". Those that find no room are counted: "a, b and 7 more". */

SSK_BEGIN_DECLS

/* Starts zeroed. */
typedef struct ssk_name_list {
    char text[SSK_MESSAGE_SIZE - 256]; /* The rest is left for the words around it. */
    size_t count;
    size_t left_out;
    size_t listed_length; /* Of the text before any "and 7 more". */
} ssk_name_list;

/* `joint` goes before any name but the first. */
void ssk_name_list_add(ssk_name_list *list, const char *joint, const char *name);

SSK_END_DECLS

#endif
