/* The options of `pilots`, and the grid of candidates that a search starts from. */
#ifndef APP_PILOT_GRID_H
#define APP_PILOT_GRID_H

#include "runs/session.h"

#define ORIGIN "pilots"

enum {
    PILOTS,
    BLOCKS,
    RATIOS,
    DIMENSIONS
};

typedef struct pilot_search {
    campaign_session session;
    value_list lists[DIMENSIONS]; /* Empty where it is not searched. */
    size_t axes;
    size_t budget; /* 0 for the default. */
} pilot_search;

extern const cli_option pilot_options[];

/* Opens the session, and adds every point's grid. Close the session even if this fails. */
ssk_status pilot_search_open(invocation *call, pilot_search *search, ssk_error *error);

#endif
