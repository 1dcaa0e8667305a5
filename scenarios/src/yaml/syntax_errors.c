#include "yaml/syntax_errors.h"

#include "yaml/value.h"

#include <stdarg.h>
#include <string.h>

ssk_status ssk_yaml_fail(const ssk_yaml_source *source, yaml_mark_t mark, const char *format, ...)
{
    char cause[SSK_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return source->in_file ? SSK_FAIL(source->error, SSK_INVALID, "%s:%zu:%zu: %s", source->origin,
                                      mark.line + 1, mark.column + 1, cause)
                           : SSK_FAIL(source->error, SSK_INVALID, "%s: %s", source->origin, cause);
}

/* What pasting from a page or another language leaves in a line, or NULL. */
static const char *pasted_mistake(const char *line)
{
    const size_t length = strcspn(line, "#\n");
    const char *start = line + strspn(line, " ");
    if (strncmp(start, "```", 3) == 0) {
        return "this is a Markdown fence; remove the line";
    }
    if (ssk_is_foreign_comment(start)) {
        return SSK_FOREIGN_COMMENT;
    }
    for (size_t i = 0; i < length; i++) {
        if (strncmp(line + i, "\u00a0", 2) == 0 && (i == 0 || strchr(" :-", line[i - 1]))) {
            return "this line has a no-break space; YAML needs plain spaces";
        }
    }
    return NULL;
}

ssk_status ssk_yaml_explain(const ssk_yaml_source *source, const yaml_parser_t *yaml)
{
    if (yaml->error == YAML_MEMORY_ERROR || !yaml->problem) {
        return SSK_FAIL_MEMORY(source->error);
    }
    yaml_mark_t mark = yaml->problem_mark;
    const char *line = source->text;
    for (size_t i = 0; yaml->error == YAML_READER_ERROR && i < yaml->problem_offset; i++) {
        mark.line += source->text[i] == '\n';
    }
    if (pasted_mistake(line) && mark.line > 0) {
        return ssk_yaml_fail(source, (yaml_mark_t){0}, "%s", pasted_mistake(line));
    }
    /* Such a line may only show in the next one. */
    const char *before = line;
    for (size_t i = 0; i < mark.line && strchr(line, '\n'); i++) {
        before = line;
        line = strchr(line, '\n') + 1;
    }
    if (before != line && pasted_mistake(before)) {
        return ssk_yaml_fail(source, (yaml_mark_t){.line = mark.line - 1}, "%s",
                             pasted_mistake(before));
    }
    if (pasted_mistake(line)) {
        return ssk_yaml_fail(source, (yaml_mark_t){.line = mark.line}, "%s", pasted_mistake(line));
    }
    if (line[strspn(line, " -")] == '\t' && yaml->error == YAML_SCANNER_ERROR) {
        return ssk_yaml_fail(source, mark, "a tab is used for indentation; YAML needs spaces");
    }
    if (strstr(yaml->problem, "<document start>") && strncmp(before, "...", 3) == 0) {
        return ssk_yaml_fail(source, mark, SSK_SECOND_DOCUMENT);
    }
    return yaml->context && source->in_file
               ? ssk_yaml_fail(source, mark, "not valid YAML: %s (%s from line %zu)", yaml->problem,
                               yaml->context, yaml->context_mark.line + 1)
               : ssk_yaml_fail(source, mark, "not valid YAML: %s", yaml->problem);
}
