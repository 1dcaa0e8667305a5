/* Numbers, quantities, ranges and choices. */
#include "fuzz.h"

#include <ssk/core/quantity.h>

#define MOST 1000

static void check_unit(const char *text, ssk_unit unit)
{
    ssk_error error;
    double value = 0;
    if (ssk_quantity_parse(text, unit, &value, &error) == SSK_OK) {
        char written[SSK_NUMBER_SIZE];
        double again = 0;
        require(isfinite(value));
        require(ssk_quantity_parse(ssk_number_text(value, 17, written), unit, &again, &error) ==
                SSK_OK);
        require(again == value);
    }
    ssk_range range;
    if (ssk_range_parse(text, unit, MOST, &range, &error) == SSK_OK) {
        require(range.count >= 1 && range.count <= MOST);
        require(isfinite(ssk_range_at(range, 0)) && isfinite(ssk_range_at(range, range.count - 1)));
        require(range.count == 1 || ssk_range_at(range, 0) != ssk_range_at(range, 1));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_of(data, size);
    for (int unit = SSK_UNIT_NONE; unit <= SSK_UNIT_DEGREE; unit++) {
        check_unit(text, (ssk_unit)unit);
    }
    double value = 0;
    char *end = NULL;
    const double expected = strtod(text, &end);
    if (ssk_number_scan(text, '.', &value) == end) {
        require(value == expected);
    }
    int choice = 0;
    ssk_choice_parse(text, (const char *const[]){"rician", "two-ray", NULL}, &choice, NULL);
    require(choice == 0 || choice == 1);
    require(ssk_spelling_distance(text, text) == 0);
    free(text);
    return 0;
}
