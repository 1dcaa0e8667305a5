/* The library's side of an ssk_watcher. */
#ifndef SSK_CAMPAIGN_WATCHING_H
#define SSK_CAMPAIGN_WATCHING_H

#include <ssk/campaign/watcher.h>
#include <ssk/core/error.h>

#include <time.h>

void watcher_say(const ssk_watcher *watcher, const char *format, ...) SSK_PRINTF(2, 3);
void watcher_stage(const ssk_watcher *watcher, const char *name);
bool watcher_progress(const ssk_watcher *watcher, double done, double searched);
/* SSK_INTERRUPTED if the watcher wants to stop. */
ssk_status watcher_check(const ssk_watcher *watcher, ssk_error *error);

double clock_seconds(clockid_t clock);

#endif
