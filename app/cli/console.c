#include "cli/console.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define BAR 24
#define REDRAW_S 0.2

static atomic_bool interrupted;
static pthread_mutex_t screen = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *label;
    double start_s;
    double drawn_s;
    bool visible;
} bar;

/* A second signal ends work that does not look up. */
static void interrupt(int signal)
{
    (void)signal;
    if (atomic_exchange(&interrupted, true)) {
        alarm(1);
    }
}

static void give_up(int signal)
{
    (void)signal;
    _exit(130);
}

void console_watch_signals(void)
{
    const struct sigaction stop = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = give_up}, NULL);
    /* A limit on file size then fails a write, as a full disk does. */
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
}

bool console_interrupted(void)
{
    return interrupted;
}

static void erase(void)
{
    fputs(bar.visible ? "\r\033[K" : "", stderr);
    bar.visible = false;
}

size_t console_put(FILE *stream, const char *text)
{
    size_t columns = 0;
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        const bool long_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        at += long_control;
        const int shown = *at < ' ' || *at == 0x7f || long_control ? '?' : *at;
        /* East Asian scripts and emoji take two columns. */
        columns += (shown & 0xc0) == 0x80                              ? 0U
                   : (shown >= 0xe3 && shown <= 0xed) || shown == 0xf0 ? 2U
                                                                       : 1U;
        if (stream) {
            fputc(shown, stream);
        }
    }
    return columns;
}

void console_say(const char *format, ...)
{
    char line[2048];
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
}

static void draw(double done, double elapsed_s)
{
    const int filled = (int)(fmin(done, 1) * BAR);
    const long left = lround(fmin(elapsed_s * (1 - done) / done, 3.6e8));
    fprintf(stderr, "\r%s [%.*s%*s] %3.0f %%", bar.label, filled, "########################",
            BAR - filled, "", 100 * done);
    if (done > 0) {
        fprintf(stderr, "  %ld:%02ld:%02ld left", left / 3600, left / 60 % 60, left % 60);
    }
    fputs("\033[K", stderr);
    fflush(stderr);
    bar.visible = true;
}

bool progress_update(double done)
{
    if (bar.label && pthread_mutex_trylock(&screen) == 0) {
        const double now_s = console_seconds();
        if (now_s > bar.drawn_s + REDRAW_S) {
            bar.drawn_s = now_s;
            draw(done, now_s - bar.start_s);
        }
        pthread_mutex_unlock(&screen);
    }
    return !interrupted;
}

void progress_end(void)
{
    erase();
    fflush(stderr);
    bar.label = NULL;
}
