/* A chart in gnuplot's language, and its data. */
#ifndef APP_GNUPLOT_SCRIPT_H
#define APP_GNUPLOT_SCRIPT_H

#include "output/chart.h"

/* Text that every script, and all data, have had since release 0.1. */
#define SCRIPT_SIGNATURE "# Run gnuplot on this file, in this folder, to draw the picture again.\n"
#define DATA_SIGNATURE ": x y low high marked\n"

void gnuplot_write_data(const line_chart *chart, FILE *stream);

/* The names are of files in the script's folder. Without a picture's, it draws to standard output.
 */
void gnuplot_write_script(const line_chart *chart, const char *terminal, const char *picture_name,
                          const char *data_name, FILE *stream);

#endif
