#include <ssk/campaign/findings.h>

#include <ssk/campaign/column_words.h>
#include <ssk/campaign/rounding.h>

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

phrase phrase_of(const char *format, ...)
{
    phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

phrase labels_phrase(const campaign_record *record, const campaign_variant *variant, size_t first,
                     size_t end, bool with_words)
{
    phrase all = {""};
    for (size_t i = first; i < end; i++) {
        char words[WORDS_SIZE];
        const bool named = with_words && strcmp(record->axes[i], "case") != 0;
        const bool spaced = *record->units[i] && *record->units[i] != '/';
        const bool numeric = strchr("-0123456789", *variant->labels[i]) != NULL;
        all = phrase_of("%s%s%s%s%s%s%s", all.text, i > first ? ", " : "",
                        named ? column_words(record->axes[i], words) : "", named ? " " : "",
                        variant->labels[i], spaced && numeric ? " " : "",
                        numeric ? record->units[i] : "");
    }
    /* A phrase that was too long may end within a character. */
    all.text[text_clip(all.text, PHRASE_SIZE - 5)] = '\0';
    return all;
}

phrase estimate_phrase(const char *unit, estimate known)
{
    phrase made = {"undefined"};
    const shown_unit shown = unit_for(unit, known.value);
    if (isfinite(known.value)) {
        rounded_interval(known.value, known.below, known.above, &shown, made.text);
    }
    return made;
}

phrase figure_phrase(const campaign_variant *variant, ssk_figure figure)
{
    return estimate_phrase(ssk_metrics[figure].unit, variant_estimate(variant, figure));
}

phrase share_phrase(estimate part, double whole, bool with_sign)
{
    const estimate share = estimate_times(part, 1 / whole);
    const bool has_plus = with_sign && share.value > 0 && isfinite(share.value);
    return phrase_of("%s%s", has_plus ? "+" : "", estimate_phrase("%", share).text);
}
