/* The workload of the network benchmarks: a square grid of 40 m, on which every other node sends
 * 512 bytes to its right-hand neighbour 20 times a second, at 6 Mb/s.
 *
 * A contestant takes the arguments NODES SECONDS, times its set-up and its run, and reports. */
#ifndef BENCH_GRID_H
#define BENCH_GRID_H

#include <ssk/models/network.h>

SSK_BEGIN_DECLS

/* Reads the arguments, or exits. The network's arrays last as long as the program. */
ssk_network bench_grid(int argc, char **argv);

/* The time that this process has had on a processor, which other programs' load does not add to. */
double bench_processor_seconds(void);

/* Prints the delivered packets per second of CPU time since `start`, and the delivery ratio.
 */
void bench_report(double start, double delivered, double offered);

/* Exits with the message if the status is a failure. */
void bench_require(ssk_status status, const ssk_error *error);

SSK_END_DECLS
#endif
