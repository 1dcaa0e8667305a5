/* The values of one swept key. */
#include "sweep/sweep.h"

#include <math.h>

/* The range that a YAML 1.1 reader would have turned into this number, by taking A:B or A:B:C for
 * digits in base 60: 3725 was 1:2:5. Returns false if there is none. */
static bool undo_base_60(double number, char *advice, size_t size)
{
    const long long whole = (long long)fmin(fabs(number), 1e15);
    const char *sign = number < 0 ? "-" : "";
    const long long last = whole % 60;
    const long long middle = whole / 60 % 60;
    if (whole < 60 || number != floor(number)) {
        return false;
    }
    if (whole < 3600 && (number < 0 || last > middle)) {
        snprintf(advice, size, "%s%lld:%lld into this number; write %s%lld..%lld", sign, middle,
                 last, sign, middle, last);
        return true;
    }
    const long long first = whole / 3600;
    if (first > 0 && middle > 0 && (number < 0 || last > first)) {
        snprintf(advice, size, "%s%lld:%lld:%lld into this number; write %s%lld..%lld by %lld",
                 sign, first, middle, last, sign, first, last, middle);
        return true;
    }
    return false;
}

/* An axis that is a bare number is most often a range that PyYAML has folded. Returns false after
 * adding a fault, if the key cannot take the number either. */
static bool check_bare_number(ssk_reader *reader, const ssk_setting *setting,
                              const ssk_value *value)
{
    double number = 0;
    char advice[128];
    const char *rest = ssk_number_scan(value->text, '.', &number);
    if (!rest || *rest) {
        return true;
    }
    if (!undo_base_60(number, advice, sizeof advice)) {
        ssk_reader_note(reader, value, NULL,
                        "%.40s is a single value; a sweep takes a list, or a range such as "
                        "1..5 by 2",
                        value->text);
        return true;
    }
    ssk_setting alone = *setting;
    alone.offset = 0;
    uint64_t stored = 0;
    if (ssk_setting_parse(&alone, value->text, &stored, &reader->error) != SSK_OK) {
        ssk_reader_fault(reader, value, NULL, "%s. PyYAML turns the range %s",
                         reader->error.message, advice);
        return false;
    }
    ssk_reader_note(reader, value, NULL,
                    "%.40s is a single value. PyYAML turns the range %s for the range, or [%.40s] "
                    "for the number",
                    value->text, advice, value->text);
    return true;
}

static const ssk_value *expand_range(ssk_reader *reader, const ssk_setting *setting,
                                     const ssk_value *value)
{
    ssk_range range;
    const ssk_status status =
        ssk_range_parse(value->text, setting->unit, SSK_MAX_POINTS, &range, &reader->error);
    if (!ssk_reader_check(reader, value, NULL, status)) {
        return NULL;
    }
    if (range.count == 1) {
        /* Such as 0:30:2, in the order of Python's range. */
        ssk_reader_note(reader, value, NULL,
                        "the range %.60s has a single value; its forms are FIRST..LAST by STEP and "
                        "FIRST:STEP:LAST",
                        value->text);
    }
    ssk_value *list = ssk_value_list(reader->arena, value, range.count);
    for (size_t i = 0; list && i < range.count; i++) {
        char number[SSK_NUMBER_SIZE];
        ssk_number_text(ssk_range_at(range, i), 13, number);
        list->items[i] =
            ssk_value_scalar(reader->arena, value, ssk_arena_print(reader->arena, "%s", number));
    }
    return reader->arena->failed ? NULL : list;
}

const ssk_value *ssk_sweep_values(ssk_reader *reader, const ssk_setting *setting,
                                  const ssk_value *value)
{
    const bool numeric = setting->type <= SSK_SETTING_SEED;
    const bool fractional =
        setting->type == SSK_SETTING_NUMBER || setting->type == SSK_SETTING_TIME;
    if (fractional && ssk_list_hides_decimal_comma(value, false)) {
        ssk_reader_fault(reader, value, NULL, SSK_DECIMAL_COMMA);
        return NULL;
    }
    if (value->type == SSK_SEQUENCE) {
        return value;
    }
    if (numeric && ssk_is_range(value->text)) {
        return expand_range(reader, setting, value);
    }
    if (numeric && !check_bare_number(reader, setting, value)) {
        return NULL;
    }
    ssk_value *list = ssk_value_list(reader->arena, value, 1);
    if (list) {
        list->items[0] = value;
    }
    return list;
}

const char *ssk_sweep_label(ssk_arena *arena, const ssk_setting *setting, const ssk_value *value)
{
    ssk_setting alone = *setting;
    alone.offset = 0;
    uint64_t stored = 0;
    char room[SSK_NUMBER_SIZE];
    if (value->type == SSK_SCALAR &&
        ssk_setting_parse(&alone, value->text, &stored, NULL) == SSK_OK) {
        return ssk_arena_print(arena, "%s", ssk_setting_text(&alone, &stored, room));
    }
    return ssk_value_text(arena, value);
}
