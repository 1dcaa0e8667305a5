/* Standard error: messages, and a progress bar on a terminal. Any thread may use these. */
#ifndef APP_CONSOLE_H
#define APP_CONSOLE_H

#include <ssk/scenarios/study_text.h>

/* A wait for another program is announced once it has lasted this long. */
#define ANNOUNCE_WAIT_S 1.0

#define EXIT_INTERRUPTED 130

/* From now on SIGINT and SIGTERM ask the work to stop. If it has not within a second, the program
 * ends all the same. */
void console_watch_signals(void);
bool console_interrupted(void);
/* SSK_INTERRUPTED once the user has asked to stop. */
ssk_status console_check_interrupt(ssk_error *error);

/* One line. */
void console_say(const char *format, ...) SSK_PRINTF(1, 2);
/* Broken into lines of 80 columns. */
void console_paragraph(const char *text);
void console_list(const char *prefix, const ssk_messages *messages);

/* Users' text, with its control characters made harmless. Returns the columns that it takes. */
size_t console_put(FILE *stream, const char *text);

double console_seconds(void);

void progress_begin(const char *label);
/* Returns false once the user has asked to stop. */
bool progress_update(double done);
/* The same for a route search within that work, in the form of an ssk_progress's `report`. */
bool progress_route_search(void *unused, double done);
void progress_end(void);

#endif
