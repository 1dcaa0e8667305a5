/* The links of the benchmarks. A contestant takes the arguments of a bench_link, in its order, and
 * prints data symbols per second and the bit error rate. */
#ifndef BENCH_LINKS_H
#define BENCH_LINKS_H

#include <ssk/phy/format.h>

SSK_BEGIN_DECLS

typedef struct bench_link {
    const char *method;
    ssk_scheme scheme;
    size_t size;  /* Nt, or the order. */
    size_t order; /* The size, unless that is written as in 4x16: Nt, and then the order. */
    size_t nr;
    size_t pilots;
    double em_n0_db;
    size_t bytes;
    size_t block_symbols;
    ssk_code code; /* At rate 1/2. Its argument may be left out. */
} bench_link;

/* The place of a name in a list that ends with NULL, or else the place of the NULL. */
int bench_place_of(const char *const *names, const char *name);

/* Reads the arguments, or exits. */
bench_link bench_link_read(int argc, char **argv);

/* Simulates more and more packets, until that takes long enough to time. `simulate` returns their
 * bit errors. */
void bench_link_time(const bench_link *link,
                     double (*simulate)(const bench_link *link, size_t packets));

ssk_format bench_link_format(const bench_link *link);

SSK_END_DECLS
#endif
