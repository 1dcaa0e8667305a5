/* Comments that are more than remarks: a header, or a row whose name starts with a comment's mark.
 */
#ifndef SSK_FILES_COMMENTS_H
#define SSK_FILES_COMMENTS_H

#include "files/table/header.h"

/* For a sheet that holds only rows of data by now. `header` may be NULL. Fails for a line such as
 * "#3 Pump,20,0" if the first column can hold names. */
ssk_status ssk_sheet_refuse_marked_rows(const ssk_sheet *sheet, const ssk_row *header);

/* For columns that got their places without a header. Fails for a comment that is not understood as
 * a header, but gives some of them another place or unit. */
ssk_status ssk_sheet_refuse_contrary_headings(const ssk_sheet *sheet, const ssk_column *columns,
                                              size_t count);

#endif
