/* How a campaign tells of its work, and how it is stopped. */
#ifndef SSK_CAMPAIGN_WATCHER_H
#define SSK_CAMPAIGN_WATCHER_H

#include <ssk/core/api.h>

SSK_BEGIN_DECLS

/* Each function may be NULL. The first two may be called from several threads at once. */
typedef struct ssk_watcher {
    /* One line, such as "warning: ..." or "note: ...". */
    void (*say)(void *context, const char *line);
    /* Gets the share of the stage that is done, and that of a search for routes within it. Either
     * is NaN where there is nothing new to tell. Returning false, then and from then on, ends the
     * work with SSK_INTERRUPTED. */
    bool (*progress)(void *context, double done, double searched);
    /* A stage such as "checking" or "20 runs" begins, or with NULL ends. Its name lasts until then.
     */
    void (*stage)(void *context, const char *name);
    void *context;
} ssk_watcher;

SSK_END_DECLS
#endif
