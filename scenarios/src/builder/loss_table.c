/* From the names in a table of path loss to the nodes' indices. */
#include "builder/builder.h"
#include "files/table/cells.h"
#include "files/tables.h"

#include <ssk/core/stream.h>

#include <stdio.h>

#define FILE_KEY "channel.path_loss.file"

typedef struct resolver {
    ssk_builder *builder;
    /* Those in which a number is looked for: all, or the one that `group` names. */
    const ssk_named_nodes *first_group;
    const ssk_named_nodes *end_of_groups;
    ssk_map numbers; /* From the hash of a number's text to its node, plus 1. */
    ssk_map pairs;   /* From a pair of nodes to its line. */
    /* The first number that was met, and its node. */
    const char *example;
    size_t example_node;
} resolver;

/* The member that is called after the group and this id, or NULL. An id with a sign is a name by
 * itself. */
static const ssk_named_nodes *find_member(const ssk_builder *builder, const ssk_named_nodes *group,
                                          const char *id)
{
    char name[256];
    snprintf(name, sizeof name, "%.200s%.40s", *id == '-' ? "" : group->name, id);
    const ssk_named_nodes *member = group->group ? ssk_builder_find(builder, name, NULL) : NULL;
    return member && !member->group && member->first - group->first < group->count ? member : NULL;
}

/* A number stands for the member of a group that has it as its id. */
static ssk_status find_number(resolver *state, const char *cell, double number, size_t *node,
                              ssk_error *cause)
{
    char id[32];
    snprintf(id, sizeof id, "%.0f", number + 0.0);
    const ssk_named_nodes *found = NULL;
    for (const ssk_named_nodes *group = state->first_group; group < state->end_of_groups; group++) {
        /* Ids may have leading zeros. */
        const ssk_named_nodes *member = find_member(state->builder, group, cell);
        member = member ? member : find_member(state->builder, group, id);
        if (member && found) {
            return SSK_FAIL(
                cause, SSK_INVALID,
                "%.40s could be \"%.60s\" or \"%.60s\"; write the names, or say `group: "
                "%.60s` beside the file",
                cell, found->name, member->name, group->name);
        }
        found = member ? member : found;
    }
    if (!found) {
        return SSK_FAIL(cause, SSK_INVALID,
                        "unknown node \"%.40s\": no member of %s has this number; without an id "
                        "column, members count from 0",
                        cell, state->builder->top.loss_group ? "that group" : "a group");
    }
    *node = found->first;
    if (!state->example) {
        state->example = cell;
        state->example_node = *node;
    }
    return ssk_map_set(&state->numbers, ssk_hash_text(cell), *node + 1, cause);
}

static ssk_status find_node(resolver *state, const char *cell, size_t *node, ssk_error *cause)
{
    double number = 0;
    if (ssk_builder_find(state->builder, cell, NULL) || !ssk_cell_integer(cell, &number)) {
        return ssk_builder_find_node(state->builder, cell, node, cause) ? SSK_OK : SSK_INVALID;
    }
    const uint64_t known = ssk_map_get(&state->numbers, ssk_hash_text(cell));
    *node = known - 1;
    return known ? SSK_OK : find_number(state, cell, number, node, cause);
}

static ssk_status resolve_row(resolver *state, const char *file_name, const ssk_named_loss *row,
                              ssk_pair_loss *pair, ssk_error *error)
{
    ssk_error cause;
    ssk_status status = find_node(state, row->from, &pair->from, &cause);
    if (status == SSK_OK) {
        status = find_node(state, row->to, &pair->to, &cause);
    }
    if (status != SSK_OK) {
        return status == SSK_INVALID ? ssk_fail_at(file_name, row->line, error, "%s", cause.message)
                                     : SSK_FAIL_MEMORY(error);
    }
    const uint64_t key = (uint64_t)pair->from << 32 | pair->to;
    if (ssk_map_get(&state->pairs, key)) {
        return ssk_fail_at(file_name, row->line, error, "this pair is on line %zu too",
                           (size_t)ssk_map_get(&state->pairs, key));
    }
    pair->loss_db = row->loss_db;
    return ssk_map_set(&state->pairs, key, row->line, error);
}

static ssk_status choose_groups(ssk_builder *builder, resolver *state, ssk_error *error)
{
    const char *name = builder->top.loss_group;
    /* The entries of `nodes` got their names before any member did. */
    *state = (resolver){.builder = builder,
                        .first_group = builder->named,
                        .end_of_groups = builder->named + builder->top.nodes->count,
                        .numbers.arena = builder->scratch,
                        .pairs.arena = builder->scratch};
    if (name) {
        const ssk_named_nodes *group = ssk_builder_find(builder, name, NULL);
        if (!group || !group->group) {
            return SSK_FAIL(error, SSK_INVALID, "`group` is \"%.60s\", which is no group of nodes",
                            name);
        }
        state->first_group = group;
        state->end_of_groups = group + 1;
    }
    return SSK_OK;
}

static void add_notes(const resolver *state, const char *file_name, const ssk_loss_table *table)
{
    ssk_builder *builder = state->builder;
    if (state->example && !builder->top.loss_group) {
        ssk_reader_note(builder->reader, builder->root, FILE_KEY,
                        "the numbers in %.300s stand for members of groups: %.40s is \"%.200s\"",
                        file_name, state->example,
                        builder->top.scenario.network.nodes[state->example_node].name);
    }
    if (!state->example && builder->top.loss_group) {
        ssk_reader_note(builder->reader, builder->root, "channel.path_loss.group",
                        "the table gives every node by its name, so this has no effect");
    }
    if (table->suspect) {
        ssk_reader_note(
            builder->reader, builder->root, FILE_KEY,
            "%.300s:%zu: %g is read as a path loss in dB, though it is as low as a packet loss "
            "in %%; if dB is right, call the column loss_dB",
            file_name, table->suspect->line, table->suspect->loss_db);
    }
}

ssk_status ssk_build_loss_table(ssk_builder *builder)
{
    ssk_reader *reader = builder->reader;
    ssk_loss_table table;
    ssk_pair_loss *pairs = NULL;
    resolver state;
    SSK_TRY(choose_groups(builder, &state, &reader->error));
    SSK_TRY(ssk_reader_file(reader, ssk_value_path(reader->arena, builder->top.loss_file),
                            (ssk_file_hints){0}, ssk_parse_losses, &table, sizeof table));
    SSK_TRY(SSK_TAKE(reader->arena, pairs, table.count, &reader->error));
    for (size_t i = 0; i < table.count; i++) {
        SSK_TRY(resolve_row(&state, table.file_name, &table.rows[i], &pairs[i], &reader->error));
    }
    builder->top.scenario.network.path_loss.table = pairs;
    builder->top.scenario.network.path_loss.table_count = table.count;
    add_notes(&state, table.file_name, &table);
    return SSK_OK;
}
