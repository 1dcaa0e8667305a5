/* What follows from the rows of the settings, for every row. */
#include "support/test.h"

#include <ssk/models/network.h>
#include <ssk/models/radio_queries.h>
#include <ssk/models/setting_tables.h>

typedef void row_test(const ssk_setting *row, const char *key, size_t offset);

/* `offset` is that of the section's struct in the outermost one. */
static size_t for_each_row(const ssk_setting *section, const char *path, size_t offset,
                           row_test *test)
{
    size_t count = 0;
    for (const ssk_setting *row = section; row->name; row++) {
        const char *key = text_of("%s%s", path, row->name);
        if (row->type == SSK_SETTING_SECTION) {
            count += for_each_row(row->section, text_of("%s.", key), offset + row->offset, test);
        } else if (ssk_setting_is_single(row)) {
            test(row, key, offset);
            count++;
        }
    }
    return count;
}

static void expect_valid_default(const ssk_setting *row, const char *key, size_t offset)
{
    (void)offset;
    ssk_setting alone = *row;
    alone.offset = 0;
    ssk_stored_value value;
    test_expect(!row->fallback || ssk_setting_parse(&alone, row->fallback, &value, NULL) == SSK_OK,
                __FILE__, __LINE__, "%s refuses its own default", key);
}

/* The functions that give the defaults cannot fail, and would pass over such a row. */
START_TEST(every_default_is_a_value_of_its_setting)
{
    ck_that(for_each_row(ssk_radio_settings, "radio.", 0, expect_valid_default) > 30);
    ck_that(for_each_row(ssk_mac_settings, "mac.", 0, expect_valid_default) > 5);
    ck_that(for_each_row(ssk_planned_mac_settings, "mac.", 0, expect_valid_default) > 3);
    ck_that(for_each_row(ssk_network_settings, "", 0, expect_valid_default) > 20);
}
END_TEST

/* A radio whose scheme reads every number of the format, with one value changed: beyond its range,
 * where it has one. */
static ssk_radio_config spoilt_radio(const ssk_setting *row, size_t offset)
{
    ssk_radio_config radio = ssk_radio_defaults();
    radio.format.scheme = SSK_SCHEME_GSM;
    ssk_stored_value value = ssk_setting_store(row, 2 * row->most);
    if (row->type == SSK_SETTING_CHOICE) {
        value = (ssk_stored_value){.choice = 99};
    } else if (row->type == SSK_SETTING_FLAG) {
        value = (ssk_stored_value){.flag = !ssk_setting_load(row, (char *)&radio + offset).flag};
    }
    memcpy((char *)&radio + offset + row->offset, &value, ssk_setting_size(row));
    return radio;
}

static void expect_checked_and_compared(const ssk_setting *row, const char *key, size_t offset)
{
    const ssk_radio_config radio = spoilt_radio(row, offset);
    ssk_radio_config usual = ssk_radio_defaults();
    usual.format.scheme = SSK_SCHEME_GSM;
    ck_ok(ssk_radio_check(&usual, &test_error));
    test_expect(!ssk_radio_equal(&radio, &usual), __FILE__, __LINE__, "%s is not compared", key);
    if (row->type != SSK_SETTING_FLAG) {
        ck_refused(ssk_radio_check(&radio, &test_error), row->name);
        ck_assert_str_eq(test_error.key, key);
    }
}

START_TEST(every_setting_of_a_radio_is_checked_and_compared)
{
    ck_that(for_each_row(ssk_radio_settings, "radio.", 0, expect_checked_and_compared) > 30);
}
END_TEST

START_TEST(a_zero_that_stands_for_the_default_equals_it)
{
    const ssk_format usual = ssk_format_defaults();
    ssk_format zeroed = usual;
    zeroed.active = zeroed.code_iterations = 0;
    ck_that(ssk_format_equal(&usual, &zeroed));
    ck_ok(ssk_format_check(&zeroed, &test_error));
}
END_TEST

/* 2.4 is what a caller who means GHz would give. */
START_TEST(a_carrier_has_the_same_range_in_c_as_in_a_scenario)
{
    ssk_radio_config radio = ssk_radio_defaults();
    radio.frequency_hz = 2.4;
    ck_refused(ssk_radio_check(&radio, &test_error), "frequency must be from 1000 to 1e+15 Hz");
    ck_that(ssk_network_defaults().ambient_speed == SSK_DEFAULT_AMBIENT_SPEED);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_default_is_a_value_of_its_setting);
    tcase_add_test(tests, every_setting_of_a_radio_is_checked_and_compared);
    tcase_add_test(tests, a_zero_that_stands_for_the_default_equals_it);
    tcase_add_test(tests, a_carrier_has_the_same_range_in_c_as_in_a_scenario);
}
