/* A campaign's rows and figures in words. */
#ifndef SSK_CAMPAIGN_FINDINGS_H
#define SSK_CAMPAIGN_FINDINGS_H

#include <ssk/campaign/record.h>

/* The row that stands for a finished campaign: under `pilots`, the first point's own choice. */
const campaign_variant *featured_variant(const campaign_record *record);

/* A piece of a sentence. One that a call returns lasts until the end of that statement. */
#define PHRASE_SIZE 320
typedef struct phrase {
    char text[PHRASE_SIZE];
} phrase;

phrase phrase_of(const char *format, ...) SSK_PRINTF(1, 2);
/* "Tx antennas 4, QAM", from the axes `first` up to `end`; or without words, "4, QAM". */
phrase labels_phrase(const campaign_record *record, const campaign_variant *variant, size_t first,
                     size_t end, bool with_words);
/* "12.3 ± 0.2 kb/s", or "12.3 (11.5 to 12.5) kb/s". */
phrase estimate_phrase(const char *unit, estimate known);
phrase figure_phrase(const campaign_variant *variant, ssk_figure figure);
/* "-3.2 ± 0.4 %" of a value. */
phrase share_phrase(estimate part, double whole, bool with_sign);

#endif
