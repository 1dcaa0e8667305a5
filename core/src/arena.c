/* A region allocator: small requests are cut from shared blocks, and large ones get their own. */
#include <ssk/core/arena.h>

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_SIZE 16384

struct ssk_arena_block {
    struct ssk_arena_block *next;
    double room[];
};

static char *add_block(ssk_arena *arena, size_t size)
{
    struct ssk_arena_block *block = calloc(1, sizeof *block + size);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return (char *)block->room;
}

void *ssk_arena_take(ssk_arena *arena, size_t count, size_t size)
{
    if (size > 0 && count > SIZE_MAX / 2 / size) {
        arena->failed = true;
        return NULL;
    }
    const size_t bytes = (count * size + 7) / 8 * 8;
    if (bytes > BLOCK_SIZE / 4) {
        return add_block(arena, bytes);
    }
    if (bytes >= arena->left) {
        char *room = add_block(arena, BLOCK_SIZE);
        if (!room) {
            return NULL;
        }
        arena->free = room;
        arena->left = BLOCK_SIZE;
    }
    arena->free += bytes;
    arena->left -= bytes;
    return arena->free - bytes;
}

char *ssk_arena_copy(ssk_arena *arena, const char *text, size_t length)
{
    if (length == SIZE_MAX || (!text && length > 0)) {
        arena->failed = true;
        return NULL;
    }
    char *copy = ssk_arena_take(arena, length + 1, 1);
    if (copy && length > 0) {
        memcpy(copy, text, length);
    }
    return copy;
}

char *ssk_arena_print(ssk_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) {
        arena->failed = true;
        return NULL;
    }
    const size_t size = (size_t)length + 1;
    char *text = ssk_arena_take(arena, size, 1);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}

/* Such an array has a block to itself, which doubles when the count is a power of two. */
ssk_status ssk_arena_extend(ssk_arena *arena, void *address, size_t count, size_t size,
                            ssk_error *error)
{
    if (count & (count - 1)) {
        return SSK_OK;
    }
    void *items = NULL;
    memcpy(&items, address, sizeof items);
    struct ssk_arena_block **link = &arena->blocks;
    while (count > 0 && (void *)(*link)->room != items) {
        link = &(*link)->next;
    }
    if (count == 0) {
        items = add_block(arena, size);
    } else if ((items = realloc(*link, sizeof **link + 2 * count * size))) {
        *link = items;
        items = (*link)->room;
    }
    if (!items) {
        arena->failed = true;
        return SSK_FAIL_MEMORY(error);
    }
    memcpy(address, &items, sizeof items);
    return SSK_OK;
}

void ssk_arena_free(ssk_arena *arena)
{
    while (arena->blocks) {
        struct ssk_arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    *arena = (ssk_arena){0};
}
