/* The grid on the built-in engine. A third argument sets every node moving at that speed, all the
 * same way, so that the density and the links stay as they are. */
#include "grid.h"

#include <ssk/models/builtin.h>

#include <stdlib.h>

int main(int argc, char **argv)
{
    const ssk_network network = bench_grid(argc, argv);
    const ssk_mobility drift = {.model = SSK_MOBILITY_VELOCITY,
                                .velocity.x = argc > 3 ? strtod(argv[3], NULL) : 0};
    for (size_t i = 0; argc > 3 && i < network.node_count; i++) {
        ((ssk_node *)network.nodes)[i].mobility = &drift;
    }
    const double start = bench_seconds();
    ssk_results results;
    ssk_error error;
    bench_require(ssk_builtin_run(&network, (ssk_seed){1, 0}, NULL, &results, &error), &error);
    bench_report(start, results.rows->of[SSK_DELIVERED], results.rows->of[SSK_OFFERED]);
    ssk_results_free(&results);
    return 0;
}
