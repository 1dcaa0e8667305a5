/* A campaign's record, and its rows and figures in words. */
#ifndef SSK_CAMPAIGN_FINDINGS_H
#define SSK_CAMPAIGN_FINDINGS_H

#include <ssk/campaign/record.h>

/* A campaign that was loaded has no study. */
const campaign_record *campaign_record_of(const ssk_campaign *campaign);
const ssk_study *campaign_study_of(const ssk_campaign *campaign);

/* The row that stands for a finished campaign: under `pilots`, the first point's own choice. */
const campaign_variant *featured_variant(const campaign_record *record);

/* These write into PHRASE_SIZE bytes. */
#define PHRASE_SIZE 320
/* "Tx antennas 4, QAM", from the axes `first` up to `end`. */
const char *labels_phrase(const campaign_record *record, const campaign_variant *variant,
                          size_t first, size_t end, char *buffer);
/* "4, QAM", from all axes. */
const char *values_phrase(const campaign_record *record, const campaign_variant *variant,
                          char *buffer);
/* "12.3 ± 0.2 kb/s", or "12.3 (11.5 to 12.5) kb/s". */
const char *figure_phrase(ssk_figure figure, estimate known, char *buffer);
/* "-3.2 ± 0.4 %" of a value. */
const char *share_phrase(estimate part, double whole, bool with_sign, char *buffer);

#endif
