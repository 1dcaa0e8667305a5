#define _GNU_SOURCE /* NOLINT: the C library's switch for wcwidth. */
#include "cli/console.h"

#include <ssk/engine/output.h>

#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

#define BAR 24
#define REDRAW_S 0.2
/* How long the work has to stop in good order. */
#define GRACE_US 700000

static atomic_bool interrupted;
static pthread_mutex_t screen = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *label;
    double start_s;
    double drawn_s;
    double done;
    bool visible;
} bar;

static void on_interrupt(int signal)
{
    (void)signal;
    if (!atomic_exchange(&interrupted, true)) {
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = GRACE_US}, NULL);
    }
}

/* Some work cannot look up in time: one very long frame, or a read from a pipe. Ending here loses
 * no more than a kill does. Finished runs are committed, and files take their names only when
 * whole. */
static void on_grace_over(int signal)
{
    static const char message[] = "\nssksim: interrupted\n";
    (void)signal;
    /* Standard error may be the very pipe that we are stuck on. */
    if (poll(&(struct pollfd){STDERR_FILENO, POLLOUT, 0}, 1, 0) > 0) {
        const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
        (void)written;
    }
    _exit(EXIT_INTERRUPTED);
}

void console_watch_signals(void)
{
    const struct sigaction stop = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_grace_over}, NULL);
    /* A limit on file size then fails a write, as a full disk does. */
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
}

bool console_interrupted(void)
{
    return interrupted;
}

ssk_status console_check_interrupt(ssk_error *error)
{
    return interrupted ? SSK_FAIL(error, SSK_INTERRUPTED, "interrupted") : SSK_OK;
}

static void erase(void)
{
    fputs(bar.visible ? "\r\033[K" : "", stderr);
    bar.visible = false;
}

size_t console_put(FILE *stream, const char *text)
{
    size_t columns = 0;
    for (size_t length = 0; *text; text += length) {
        /* A byte that is no UTF-8 passes as it is, and so does a character that is not known. */
        wchar_t character = L' ';
        length = mbrtowc(&character, text, MB_CUR_MAX, &(mbstate_t){0});
        length = length <= MB_CUR_MAX ? length : 1;
        const bool is_control = iswcntrl((wint_t)character);
        columns += is_control || wcwidth(character) < 0 ? 1 : (size_t)wcwidth(character);
        if (stream) {
            fwrite(is_control ? "?" : text, 1, is_control ? 1 : length, stream);
        }
    }
    return columns;
}

void console_say(const char *format, ...)
{
    char line[3 * SSK_PATH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&screen);
    erase();
    console_put(stderr, line);
    fputc('\n', stderr);
    pthread_mutex_unlock(&screen);
}

void console_paragraph(const char *text)
{
    while (*text) {
        size_t length = strnlen(text, 80);
        while (length > 0 && text[length] && text[length] != ' ') {
            length--;
        }
        length = length ? length : strcspn(text + 1, " ") + 1;
        console_say("%.*s", (int)length, text);
        text += length + (text[length] == ' ');
    }
}

void console_list(const char *prefix, const ssk_messages *messages)
{
    for (size_t i = 0; i < messages->count; i++) {
        console_say("%s%s", prefix, messages->lines[i]);
    }
    if (messages->more) {
        console_say("%sand more", prefix);
    }
}

double console_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_begin(const char *label)
{
    bar.label = isatty(STDERR_FILENO) ? label : NULL;
    bar.start_s = bar.drawn_s = console_seconds();
    bar.done = 0;
}

/* `searched` is the share of a route search, or NaN. */
static void draw(double done, double searched, double elapsed_s)
{
    const int filled = (int)(fmin(done, 1) * BAR);
    const long left = lround(fmin(elapsed_s * (1 - done) / done, 3.6e8));
    fprintf(stderr, "\r%s [%.*s%*s] %3.0f %%", bar.label, filled, "########################",
            BAR - filled, "", 100 * done);
    if (searched < 1) {
        fprintf(stderr, "  route search %.1f %%", 100 * searched);
    } else if (done > 0) {
        fprintf(stderr, "  %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
    }
    fputs("\033[K", stderr);
    fflush(stderr);
    bar.visible = true;
}

/* NaN leaves `done` as it was. */
static bool update(double done, double searched)
{
    if (bar.label && pthread_mutex_trylock(&screen) == 0) {
        const double now_s = console_seconds();
        bar.done = isnan(done) ? bar.done : done;
        if (now_s > bar.drawn_s + REDRAW_S) {
            bar.drawn_s = now_s;
            draw(bar.done, searched, now_s - bar.start_s);
        }
        pthread_mutex_unlock(&screen);
    }
    return !interrupted;
}

bool progress_update(double done)
{
    return update(done, NAN);
}

bool progress_route_search(void *unused, double done)
{
    (void)unused;
    return update(NAN, done);
}

void progress_end(void)
{
    erase();
    fflush(stderr);
    bar.label = NULL;
}
