#include "detector/search.h"

#include "detector/ml_kernel.h"
#include "detector/tree/kernel.h"

static const ssk_ml_kernels *const exhaustive[] = {SSK_KERNELS(ssk_ml_steps)};
static ssk_search_kernel *const tree_searches[] = {SSK_KERNELS(ssk_search_tree)};

size_t ssk_search_room(const ssk_codebook *codebook, size_t words)
{
    const ssk_scheme_ops *ops = codebook->scheme.ops;
    if (ops->decide_batch[SSK_SIMD_SCALAR] && ops->soft_batch[SSK_SIMD_SCALAR] && ops->min_margin) {
        return ssk_whole_groups(codebook->scheme.outputs); /* For the plain detector. */
    }
    const size_t room = ssk_ml_room(&codebook->scheme, words);
    return codebook->tree ? SSK_MAX(ssk_tree_layout_of(codebook).room, room) : room;
}

/* The costs of a word are rough fits to measured times. Their unit is the time in which the
 * exhaustive kernel compares one output of one word. To draw and send an output takes this. */
#define SENDING_COST 20

static size_t exhaustive_cost(const ssk_codebook *codebook)
{
    return ssk_word_count(&codebook->scheme) * (codebook->scheme.outputs + 1);
}

/* Axes beyond the number of outputs cannot be pruned, which multiplies the branches by this. */
static size_t blind_branching(const ssk_codebook *codebook)
{
    const ssk_word_tree *tree = codebook->tree;
    const size_t blind_axes = tree->axes - SSK_MIN(codebook->scheme.outputs, tree->axes);
    return blind_axes ? (size_t)1 << blind_axes * tree->point_bits / tree->axes / 2 : 1;
}

static size_t hard_tree_cost(const ssk_codebook *codebook)
{
    const ssk_word_tree *tree = codebook->tree;
    const size_t levels = tree->level_count - tree->leaves;
    if (levels == 0) {
        return tree->sets * (tree->is_psk ? 128 : tree->leaves == 1 ? 48 : 20);
    }
    return tree->sets * (tree->is_psk ? 192 : 64) * levels * levels * blind_branching(codebook);
}

static size_t soft_tree_cost(const ssk_codebook *codebook)
{
    const ssk_word_tree *tree = codebook->tree;
    const size_t leaves = tree->leaves * (tree->is_psk ? 8 : 4) << tree->levels[0].bits;
    const size_t twig = 50 + ((12 + leaves) << tree->twig.bits);
    const size_t levels = tree->level_count - tree->twig.levels;
    /* The levels above the twig have all bits below its own. */
    const size_t all_twigs = (size_t)1 << tree->levels[tree->twig.levels - 1].shift;
    const size_t twigs = levels ? 2 * levels * levels * levels * blind_branching(codebook) : 1;
    return tree->sets * twig * SSK_MIN(twigs, 2 * all_twigs);
}

double ssk_search_gain(const ssk_codebook *codebook)
{
    if (!codebook->tree) {
        return 1;
    }
    const size_t sending = SENDING_COST * codebook->scheme.outputs;
    return fmax((double)(sending + exhaustive_cost(codebook)) /
                    (double)(sending + hard_tree_cost(codebook)),
                1);
}

static bool tree_pays(const ssk_codebook *codebook, bool soft)
{
    return codebook->tree && (soft ? soft_tree_cost(codebook) : hard_tree_cost(codebook)) <=
                                 exhaustive_cost(codebook);
}

void ssk_search(const ssk_received_batch *batch, ssk_simd simd)
{
    ssk_search_kernel *own = batch->codebook->scheme.ops->soft_batch[simd];
    if (batch->soft && own) {
        own(batch);
    } else if (tree_pays(batch->codebook, batch->soft != NULL)) {
        tree_searches[simd](batch);
    } else {
        exhaustive[simd]->search(batch);
    }
}
