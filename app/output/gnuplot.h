/* --plot: a chart as a picture, with the gnuplot script and the data beside it. */
#ifndef APP_GNUPLOT_H
#define APP_GNUPLOT_H

#include "cli/command.h"
#include "output/chart.h"

#include <ssk/scenarios/study_text.h>

extern const cli_option plot_options[];

/* Before the work. The first refuses a name that is not a picture's. The second also refuses a path
 * that cannot be written, or where one of the three files would replace the user's. `study` may be
 * NULL. */
ssk_status gnuplot_check_name(const char *path, ssk_error *error);
ssk_status gnuplot_check(const char *path, const ssk_study *study, ssk_error *error);

/* Without gnuplot it writes the script and the data, says so, and succeeds. */
ssk_status gnuplot_draw(const line_chart *chart, const char *path, ssk_error *error);

#endif
