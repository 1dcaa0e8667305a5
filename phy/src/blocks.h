/* Where a frame's blocks lie, in symbols from its start. */
#ifndef SSK_BLOCKS_H
#define SSK_BLOCKS_H

#include <ssk/core/array.h>
#include <ssk/phy/format.h>

typedef struct ssk_block {
    size_t pilots; /* The first pilot. */
    size_t data;   /* The first data symbol. */
    size_t end;
    size_t earlier; /* Data symbols in the blocks before. */
} ssk_block;

static inline ssk_block ssk_block_at(const ssk_layout *layout, size_t index)
{
    const size_t pilots = layout->preamble + index * (layout->block_pilots + layout->block_data);
    const size_t data = pilots + layout->block_pilots;
    return (ssk_block){pilots, data, SSK_MIN(data + layout->block_data, layout->symbols),
                       index * layout->block_data};
}

/* The preamble counts with the first block. */
static inline size_t ssk_block_of(const ssk_layout *layout, size_t symbol)
{
    const size_t period = SSK_MAX(layout->block_pilots + layout->block_data, 1);
    return layout->blocks == 1 || symbol < layout->preamble ? 0
                                                            : (symbol - layout->preamble) / period;
}

#endif
