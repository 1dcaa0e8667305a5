/* The command schema: the table of keys as a JSON Schema. A NULL from Jansson spreads to the root.
 */
#include "cli/command.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static json_t *section_schema(const ssk_setting *section, bool partial);

static json_t *choices_of(const char *const *names)
{
    json_t *list = json_array();
    for (; *names && list; names++) {
        /* YAML takes a choice such as 648 for a number. */
        const bool is_number = !(*names)[strspn(*names, "0123456789")];
        if (json_array_append_new(list, json_string(*names)) != 0 ||
            (is_number && json_array_append_new(list, json_integer(strtol(*names, NULL, 10))))) {
            json_decref(list);
            list = NULL;
        }
    }
    return list;
}

static json_t *number_schema(const ssk_setting *setting)
{
    const char *const words[] = {setting->words[0].word, setting->words[1].word,
                                 setting->words[2].word, NULL};
    const bool whole = setting->type == SSK_SETTING_COUNT;
    json_t *bare = json_pack("{sssfsf}", "type", whole ? "integer" : "number", "minimum",
                             setting->least, "maximum", setting->most);
    json_t *with_unit = json_pack("{ssss}", "type", "string", "pattern", "^[-+.0-9]");
    return words[0] ? json_pack("{s[oo{so}]}", "anyOf", bare, with_unit, "enum", choices_of(words))
                    : json_pack("{s[oo]}", "anyOf", bare, with_unit);
}

static json_t *type_schema(const ssk_setting *setting)
{
    switch (setting->type) {
    case SSK_SETTING_SEED:
        return json_pack("{sssi}", "type", "integer", "minimum", 0);
    case SSK_SETTING_CHOICE:
        return json_pack("{so}", "enum", choices_of(setting->choices));
    case SSK_SETTING_FLAG:
        return json_pack("{ss}", "type", "boolean");
    case SSK_SETTING_TEXT:
    case SSK_SETTING_FILE:
        return json_pack("{s[sss]}", "type", "string", "number", "boolean");
    case SSK_SETTING_POINT:
        return json_pack("{sssisi}", "type", "array", "minItems", 2, "maxItems", 3);
    case SSK_SETTING_NAMES:
    case SSK_SETTING_MATRIX:
        return json_pack("{s[sss]}", "type", "array", "string", "number");
    case SSK_SETTING_SECTION:
        return setting->section->choices
                   ? json_pack("{s[oo]}", "anyOf",
                               section_schema(setting->section, setting->partial),
                               type_schema(setting->section))
                   : section_schema(setting->section, setting->partial);
    case SSK_SETTING_LIST:
        return json_pack("{sssiso}", "type", "array", "minItems", 1, "items",
                         section_schema(setting->section, setting->partial));
    case SSK_SETTING_STUDY:
        return json_pack("{s[ss]}", "type", "object", "array");
    default:
        return number_schema(setting);
    }
}

static json_t *section_schema(const ssk_setting *section, bool partial)
{
    json_t *properties = json_object();
    json_t *required = json_array();
    int failed = 0;
    for (const ssk_setting *setting = section; setting->name; setting++) {
        json_t *schema = type_schema(setting);
        failed |= json_object_set_new(
            schema, "description",
            setting->fallback && !partial
                ? json_sprintf("%s (default %s)", setting->help, setting->fallback)
                : json_string(setting->help));
        /* YAML 1.1 reads the keys `on` and `off` as true and false, and writes them back so. */
        if (strcmp(setting->name, "on") == 0 || strcmp(setting->name, "off") == 0) {
            failed |= json_object_set(properties,
                                      strcmp(setting->name, "on") == 0 ? "true" : "false", schema);
        }
        failed |= json_object_set_new(properties, setting->name, schema);
        failed |= setting->required && !setting->only
                      ? json_array_append_new(required, json_string(setting->name))
                      : 0;
    }
    return json_pack("{sssososb}", "type", failed ? NULL : "object", "properties", properties,
                     "required", required, "additionalProperties", 0);
}

static ssk_status run(invocation *call, ssk_error *error)
{
    (void)call;
    json_t *schema = json_pack("{sssss{s{}}}", "$schema", "http://json-schema.org/draft-07/schema#",
                               "title", "ssksim scenario", "patternProperties", "^x-");
    const bool written = json_object_update_new(schema, section_schema(ssk_top_keys, false)) == 0 &&
                         json_dumpf(schema, stdout, JSON_INDENT(1) | JSON_REAL_PRECISION(10)) == 0;
    json_decref(schema);
    putchar('\n');
    return written ? SSK_OK : SSK_FAIL(error, SSK_FAILED, "cannot write the schema");
}

const cli_command schema_command = {
    .name = "schema",
    .summary = "Print the JSON Schema of scenarios, for an editor's completion",
    .notes = "An editor with the YAML language server uses it for a file that starts with `# "
             "yaml-language-server: $schema=scenario.schema.json`.",
    .examples = "ssksim schema > scenario.schema.json\n",
    .run = run,
};
