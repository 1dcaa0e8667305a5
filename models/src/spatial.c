#include "spatial.h"

#include <ssk/core/array.h>

#include <math.h>
#include <stdlib.h>

/* Far cells may share a key. That costs time, but loses no point. */
static uint64_t key_of(double column, double row)
{
    return (uint64_t)(uint32_t)(int64_t)column << 32 | (uint32_t)(int64_t)row;
}

uint64_t ssk_cell_grid_key(const ssk_cell_grid *cells, ssk_point point)
{
    return key_of(floor(point.x / cells->size_m), floor(point.y / cells->size_m));
}

size_t ssk_cell_grid_around(const ssk_cell_grid *cells, ssk_point point, uint64_t *keys)
{
    const double x = point.x / cells->size_m;
    const double y = point.y / cells->size_m;
    const double column = floor(x);
    const double row = floor(y);
    /* The distances, in cells, from the point to the column and the row on either side. */
    const double across[3] = {x - column, 0, column + 1 - x};
    const double along[3] = {y - row, 0, row + 1 - y};
    const int ring = isfinite(cells->size_m) ? 1 : 0;
    size_t count = 0;
    for (int i = 1 - ring; i <= 1 + ring; i++) {
        for (int j = 1 - ring; j <= 1 + ring; j++) {
            if (across[i] * across[i] + along[j] * along[j] <= 1) {
                keys[count++] = key_of(column + i - 1, row + j - 1);
            }
        }
    }
    return count;
}

ssk_status ssk_cell_grid_add(ssk_cell_grid *cells, uint64_t key, size_t *number, ssk_error *error)
{
    *number = ssk_cell_grid_find(cells, key);
    if (*number != SSK_NO_CELL) {
        return SSK_OK;
    }
    *number = cells->numbers.count;
    return ssk_map_set(&cells->numbers, key, *number + 1, error);
}

void ssk_spatial_index_reset(ssk_spatial_index *index, double radius_m)
{
    ssk_map_free(&index->cells.numbers);
    index->cells.size_m = radius_m;
    index->count = 0;
}

ssk_status ssk_spatial_index_add(ssk_spatial_index *index, ssk_point point, ssk_error *error)
{
    const size_t known = index->cells.numbers.count;
    size_t cell = 0;
    SSK_TRY(SSK_RESERVE(index->last, index->last_capacity, known + 1, error));
    SSK_TRY(SSK_RESERVE(index->before, index->before_capacity, index->count + 1, error));
    SSK_TRY(SSK_RESERVE(index->found, index->found_capacity, index->count + 1, error));
    SSK_TRY(
        ssk_cell_grid_add(&index->cells, ssk_cell_grid_key(&index->cells, point), &cell, error));
    index->before[index->count] = cell < known ? index->last[cell] : SIZE_MAX;
    index->last[cell] = index->count++;
    return SSK_OK;
}

size_t ssk_spatial_index_search(ssk_spatial_index *index, ssk_point point)
{
    uint64_t keys[9];
    const size_t cells = ssk_cell_grid_around(&index->cells, point, keys);
    size_t count = 0;
    for (size_t i = 0; i < cells; i++) {
        const size_t cell = ssk_cell_grid_find(&index->cells, keys[i]);
        for (size_t at = cell == SSK_NO_CELL ? SIZE_MAX : index->last[cell]; at != SIZE_MAX;
             at = index->before[at]) {
            index->found[count++] = at;
        }
    }
    return count;
}

void ssk_spatial_index_free(ssk_spatial_index *index)
{
    ssk_map_free(&index->cells.numbers);
    free(index->last);
    free(index->before);
    free(index->found);
}
