#include "methods/methods_topics.h"

#include <stdarg.h>
#include <string.h>

static const struct {
    topic first;
    const char *start;
} sentences[] = {
    {NODES, "The network has "},
    {SCHEME, "The radios use "},
    {PATH_LOSS, "The channel has "},
    {FIDELITY, "Each run has "},
    {FURTHER_SETTINGS, "The runs also have "},
    {TOPICS, NULL},
};

void topic_say_if(shared_settings *settings, topic about, bool holds, const char *format, ...)
{
    char phrase[METHOD_PHRASE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase, holds ? sizeof phrase : 0, format, arguments);
    va_end(arguments);
    if (settings->seen[about]) {
        settings->differs[about] |= strcmp(settings->phrases[about], phrase) != 0;
    }
    settings->seen[about] = true;
    memcpy(settings->phrases[about], phrase, sizeof phrase);
}

static bool is_stated(const shared_settings *settings, size_t about)
{
    return *settings->phrases[about] && !settings->differs[about];
}

const char *settings_text(const shared_settings *settings, ssk_arena *arena)
{
    const char *text = "";
    for (size_t i = 0; sentences[i].start && text; i++) {
        size_t left = 0;
        for (size_t about = sentences[i].first; about < sentences[i + 1].first; about++) {
            left += is_stated(settings, about);
        }
        const char *lead = sentences[i].start;
        for (size_t about = sentences[i].first; about < sentences[i + 1].first && text; about++) {
            if (is_stated(settings, about)) {
                left--;
                text = ssk_arena_print(arena, "%s%s%s%s", text, lead, settings->phrases[about],
                                       left == 0 ? ". " : "");
                lead = left == 1 ? ", and " : ", ";
            }
        }
    }
    return text;
}
