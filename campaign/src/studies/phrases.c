#include <ssk/campaign/findings.h>

#include <ssk/campaign/column_words.h>
#include <ssk/campaign/rounding.h>

#include <string.h>

static const char *join_labels(const campaign_record *record, const campaign_variant *variant,
                               size_t first, size_t end, bool with_words, char *buffer)
{
    buffer[0] = '\0';
    for (size_t i = first; i < end; i++) {
        char words[WORDS_SIZE];
        const bool named = with_words && strcmp(record->axes[i], "case") != 0;
        const bool spaced = *record->units[i] && *record->units[i] != '/';
        const bool numeric = strchr("-0123456789", *variant->labels[i]) != NULL;
        snprintf(buffer + strlen(buffer), PHRASE_SIZE - strlen(buffer), "%s%s%s%s%s%s",
                 i > first ? ", " : "", named ? column_words(record->axes[i], words) : "",
                 named ? " " : "", variant->labels[i], spaced && numeric ? " " : "",
                 numeric ? record->units[i] : "");
    }
    /* A phrase that was too long may end within a character. */
    buffer[text_clip(buffer, PHRASE_SIZE - 5)] = '\0';
    return buffer;
}

const char *labels_phrase(const campaign_record *record, const campaign_variant *variant,
                          size_t first, size_t end, char *buffer)
{
    return join_labels(record, variant, first, end, true, buffer);
}

const char *values_phrase(const campaign_record *record, const campaign_variant *variant,
                          char *buffer)
{
    return join_labels(record, variant, 0, record->axis_count, false, buffer);
}

const char *figure_phrase(ssk_figure figure, estimate known, char *buffer)
{
    const shown_unit unit = unit_for(ssk_metrics[figure].unit, known.value);
    rounded_interval(known.value, known.below, known.above, &unit, buffer);
    return isfinite(known.value) ? buffer : "undefined";
}

const char *share_phrase(estimate part, double whole, bool with_sign, char *buffer)
{
    const shown_unit percent = unit_for("%", 1);
    const estimate share = estimate_times(part, 1 / whole);
    buffer[0] = '+';
    rounded_interval(share.value, share.below, share.above, &percent,
                     buffer + (with_sign && share.value > 0));
    return isfinite(share.value) ? buffer : "undefined";
}
