/* Names for a message, as "a, b, c". Those that find no room are counted: "a, b and 7 more". */
#ifndef SSK_CORE_NAME_LIST_H
#define SSK_CORE_NAME_LIST_H

#include <ssk/core/error.h>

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
