/* Standard error: messages, and a progress bar on a terminal. Any thread may use these. */
#ifndef APP_CONSOLE_H
#define APP_CONSOLE_H

#include <ssk/scenarios/study.h>

/* A wait for another program is announced once it has lasted this long. */
#define ANNOUNCE_WAIT_S 1.0

/* From now on SIGINT and SIGTERM ask the work to stop. */
void console_watch_signals(void);
bool console_interrupted(void);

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
void progress_end(void);

#endif
