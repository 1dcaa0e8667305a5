#include <ssk/core/name_list.h>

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
