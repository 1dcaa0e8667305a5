#include "yaml/syntax_errors.h"

#include "yaml/value.h"

#include <string.h>

ssk_status ssk_yaml_fail(const ssk_yaml_source *source, size_t line, size_t column,
                         const char *cause, const char *word, ssk_error *error)
{
    char place[48] = "";
    if (source->in_file) {
        snprintf(place, sizeof place, ":%zu:%zu", line, column);
    }
    return SSK_FAIL(error, SSK_INVALID, "%s%s: %.60s%s%s", source->origin, place, word,
                    *word ? ": " : "", cause);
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

ssk_status ssk_yaml_explain(const ssk_yaml_source *source, const yaml_parser_t *yaml,
                            ssk_error *error)
{
    if (yaml->error == YAML_MEMORY_ERROR || !yaml->problem) {
        return SSK_FAIL_MEMORY(error);
    }
    yaml_mark_t mark = yaml->problem_mark;
    const char *line = source->text;
    for (size_t i = 0; yaml->error == YAML_READER_ERROR && i < yaml->problem_offset; i++) {
        mark.line += source->text[i] == '\n';
    }
    if (pasted_mistake(line) && mark.line > 0) {
        return ssk_yaml_fail(source, 1, 1, pasted_mistake(line), "", error);
    }
    /* Such a line may only show in the next one. */
    const char *before = line;
    for (size_t i = 0; i < mark.line && strchr(line, '\n'); i++) {
        before = line;
        line = strchr(line, '\n') + 1;
    }
    if (before != line && pasted_mistake(before)) {
        return ssk_yaml_fail(source, mark.line, 1, pasted_mistake(before), "", error);
    }
    if (pasted_mistake(line)) {
        return ssk_yaml_fail(source, mark.line + 1, 1, pasted_mistake(line), "", error);
    }
    if (line[strspn(line, " -")] == '\t' && yaml->error == YAML_SCANNER_ERROR) {
        return ssk_yaml_fail_at(source, mark, "a tab is used for indentation; YAML needs spaces",
                                "", error);
    }
    if (strstr(yaml->problem, "<document start>") && strncmp(before, "...", 3) == 0) {
        return ssk_yaml_fail_at(source, mark, SSK_SECOND_DOCUMENT, "", error);
    }
    char cause[256];
    snprintf(cause, sizeof cause, "not valid YAML: %s", yaml->problem);
    if (yaml->context && source->in_file) {
        snprintf(cause + strlen(cause), sizeof cause - strlen(cause), " (%s from line %zu)",
                 yaml->context, yaml->context_mark.line + 1);
    }
    return ssk_yaml_fail_at(source, mark, cause, "", error);
}
