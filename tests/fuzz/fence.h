/* Keeps a fuzzed scenario to a few files of its own, and to a ration of memory. */
#ifndef TEST_FENCE_H
#define TEST_FENCE_H

#include <stddef.h>

/* Makes a temporary folder with those files, once. Returns the path for a scenario in it. */
const char *fence_scenario_path(void);

/* Allocations fail once they have taken this many more bytes in all. */
void fence_ration(size_t bytes);

#endif
