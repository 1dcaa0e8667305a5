/* The codebook's terms, for one symbol in each lane. */
#ifndef SSK_CODEBOOK_LANES_H
#define SSK_CODEBOOK_LANES_H

#include "lanes.h"
#include "mapper/codebook.h"

typedef struct term_lanes {
    uints pulse;
    uints antenna;
    floats re;
    floats im;
} term_lanes;

static inline floats look_up_member(const ssk_member_table *table, uints entry)
{
    return look_up(table->values, table->size, entry >> table->shift & (table->size - 1));
}

/* Term `index` of the symbols with the entries word * span + symbol. */
static ALWAYS_INLINE term_lanes look_up_term(const ssk_codebook *codebook, size_t index,
                                             uints entry)
{
    const ssk_member_table *tables = codebook->members + SSK_TERM_MEMBERS * index;
    return (term_lanes){(uints)look_up_member(tables, entry),
                        (uints)look_up_member(tables + 1, entry), look_up_member(tables + 2, entry),
                        look_up_member(tables + 3, entry)};
}

#endif
