/* What every suite uses. Each test runs in a process and an empty folder of its own. */
#ifndef TEST_H
#define TEST_H

#include <ssk/core/array.h>
#include <ssk/core/statistics.h>
#include <ssk/core/stream.h>

#include <check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

SSK_BEGIN_DECLS

/* Each suite defines this. */
void add_tests(TCase *tests);

/* Adds a loop of long statistical cases. Under a sanitizer, which looks at the code rather than at
 * the numbers and takes many times as long, only every `stride`th case runs. */
void add_long_loop(TCase *tests, const TTest *test, int count, int stride);

/* For the calls inside ck_ok and ck_refused. */
extern ssk_error test_error;

void test_expect(bool holds, const char *file, int line, const char *format, ...) SSK_PRINTF(4, 5);
void test_status(ssk_status status, ssk_status expected, const char *words, const char *file,
                 int line);
void test_near(double value, double expected, double tolerance, const char *what, const char *file,
               int line);
void test_contains(const char *text, const char *words, const char *file, int line);

/* Unlike Check's own assertions, these cost nothing when they hold. */
#define ck_that(condition) test_expect(condition, __FILE__, __LINE__, "%s", #condition)
#define ck_ok(call) test_status(call, SSK_OK, "", __FILE__, __LINE__)
#define ck_refused(call, words) test_status(call, SSK_INVALID, words, __FILE__, __LINE__)
#define ck_near(value, expected, tolerance)                                                        \
    test_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define ck_contains(text, words) test_contains(text, words, __FILE__, __LINE__)
/* A share of `trials` lies within 4 standard errors of its probability. */
#define ck_share(share, probability, trials)                                                       \
    ck_near(share, probability, 4 * standard_error(probability, trials))

static inline double standard_error(double probability, double trials)
{
    return sqrt(probability * (1 - probability) / trials);
}

/* Memory that lasts until the test ends. */
void *test_keep(void *memory);
char *text_of(const char *format, ...) SSK_PRINTF(1, 2);

char *read_file(const char *path);
void write_file(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t count);
bool file_exists(const char *path);

typedef struct shell_result {
    int status;
    char *out;
    char *err;
} shell_result;

/* Runs a command with sh. The build folder, and so ssksim, is on its PATH. */
shell_result shell(const char *format, ...) SSK_PRINTF(1, 2);
/* The same, for a command that must succeed. Returns its standard output. */
char *shell_ok(const char *format, ...) SSK_PRINTF(1, 2);

/* A CSV table with a header. */
typedef struct table {
    size_t rows;
    size_t columns;
    char **cells;
} table;

table table_parse(const char *text);
table table_read(const char *path);
const char *table_text(const table *from, size_t row, const char *column);
/* An empty cell is NaN. */
double table_number(const table *from, size_t row, const char *column);
bool table_is(const table *from, size_t row, const char *column, const char *text);

#define REFERENCE(name) table_read(SOURCE_DIR "/tests/reference/" name)

/* The place of a name in a list that ends with NULL. */
int index_of(const char *const *names, const char *name);

SSK_END_DECLS
#endif
