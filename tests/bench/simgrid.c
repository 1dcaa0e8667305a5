/* The grid on SimGrid, with a host for each node and an actor for each source. */
#include "grid.h"

#include <ssk/simgrid/run.h>

int main(int argc, char **argv)
{
    const ssk_network network = bench_grid(argc, argv);
    const double start = bench_seconds();
    ssk_results results;
    ssk_error error;
    bench_require(ssk_simgrid_run(&network, (ssk_seed){1, 0}, NULL, &results, &error), &error);
    bench_report(start, results.rows->of[SSK_DELIVERED], results.rows->of[SSK_OFFERED]);
    ssk_results_free(&results);
    return 0;
}
