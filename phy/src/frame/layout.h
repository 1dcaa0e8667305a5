/* Where a frame's pilots and data lie, in symbols from its start:
 *
 *     | preamble | pilots of antenna 0 | ... | pilots of antenna Nt-1 | data | pilots ... | data |
 *                |<------------------------ block 0 ------------------------>|<--- block 1 ---->|
 */
#ifndef SSK_LAYOUT_H
#define SSK_LAYOUT_H

#include "mapper/scheme.h"

typedef struct ssk_block {
    size_t pilots; /* The first pilot. */
    size_t data;   /* The first data symbol. */
    size_t end;
    size_t earlier_data; /* Data symbols in the blocks before. */
} ssk_block;

ssk_status ssk_check_bytes(size_t bytes, ssk_error *error);

ssk_layout ssk_layout_of(const ssk_scheme_params *scheme, const ssk_format *format, size_t bytes);

static inline ssk_block ssk_block_at(const ssk_layout *layout, size_t index)
{
    const size_t pilots = layout->preamble + index * (layout->block_pilots + layout->block_data);
    const size_t data = pilots + layout->block_pilots;
    return (ssk_block){pilots, data, SSK_MIN(data + layout->block_data, layout->symbols),
                       index * layout->block_data};
}

/* The index of the block that holds a symbol. The preamble counts with the first block. */
static inline size_t ssk_block_of(const ssk_layout *layout, size_t symbol)
{
    const size_t period = SSK_MAX(layout->block_pilots + layout->block_data, 1);
    if (layout->blocks == 1 || symbol < layout->preamble + period) {
        return 0;
    }
    return (symbol - layout->preamble) / period;
}

#endif
