#include "links.h"

#include "grid.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ENOUGH_S 0.15

int bench_place_of(const char *const *names, const char *name)
{
    int place = 0;
    while (names[place] && strcmp(names[place], name) != 0) {
        place++;
    }
    return place;
}

bench_link bench_link_read(int argc, char **argv)
{
    const int scheme = argc > 2 ? bench_place_of(ssk_scheme_names, argv[2]) : 0;
    const int code = argc > 9 ? bench_place_of(ssk_code_names, argv[9]) : 0;
    if (argc < 9 || argc > 10 || !ssk_scheme_names[scheme] || !ssk_code_names[code]) {
        fprintf(stderr, "usage: %s METHOD SCHEME SIZE NR PILOTS EM_N0 BYTES BLOCK_SYMBOLS [CODE]\n",
                argv[0]);
        exit(EXIT_FAILURE);
    }
    const char *order = strchr(argv[3], 'x') ? strchr(argv[3], 'x') + 1 : argv[3];
    return (bench_link){argv[1],
                        (ssk_scheme)scheme,
                        strtoul(argv[3], NULL, 10),
                        strtoul(order, NULL, 10),
                        strtoul(argv[4], NULL, 10),
                        strtoul(argv[5], NULL, 10),
                        strtod(argv[6], NULL),
                        strtoul(argv[7], NULL, 10),
                        strtoul(argv[8], NULL, 10),
                        (ssk_code)code};
}

ssk_format bench_link_format(const bench_link *link)
{
    return (ssk_format){.scheme = link->scheme,
                        .nt = link->size,
                        .order = link->order,
                        .pilots = link->pilots,
                        .pilot_ratio = 1,
                        .block_symbols = link->block_symbols,
                        .code = link->code};
}

void bench_link_time(const bench_link *link,
                     double (*simulate)(const bench_link *link, size_t packets))
{
    const ssk_format format = bench_link_format(link);
    for (size_t packets = 1;;) {
        const double start = bench_processor_seconds();
        const double errors = simulate(link, packets);
        const double seconds = bench_processor_seconds() - start;
        if (seconds > ENOUGH_S) {
            printf("%.6g %.3g\n",
                   (double)(packets * ssk_format_layout(&format, link->bytes).data) / seconds,
                   errors / (double)(8 * packets * link->bytes));
            return;
        }
        packets = seconds < ENOUGH_S / 20
                      ? 8 * packets
                      : (size_t)((double)packets * 1.3 * ENOUGH_S / seconds) + 1;
    }
}
