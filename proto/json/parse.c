/* cJSON on a context's memory. A tree is cut from large blocks and never freed node by node, so it
 * counts against the budget, and a failure may unwind straight through cJSON. */
#include <stdlib.h>
#include <string.h>

#include "proto/json/long_string.h"

enum { FIRST_BLOCK = 4096, LARGEST_BLOCK = 1 << 20 };

typedef struct parse {
    qs_context *owner;
    const char *text;
    size_t size;
    cJSON *tree;
    char *next, *last; /* the block's free part, and the piece before it */
    size_t left, block_size;
} parse;

/* cJSON's hooks take no argument. Outside a parse they are malloc and free. */
static _Thread_local parse *current;
static bool hooked;

static void *allocate(size_t size)
{
    parse *p = current;
    if (!p) return malloc(size);
    size = (size + 7) & ~(size_t)7;
    if (size > p->left) {
        qs_poll(p->owner, p->block_size + size);
        if (size > p->block_size / 2) return qs_alloc(p->owner, size, 1);
        if (p->block_size < LARGEST_BLOCK) p->block_size *= 2;
        p->next = qs_alloc(p->owner, p->block_size, 1);
        p->left = p->block_size;
    }
    p->last = p->next;
    p->next += size;
    p->left -= size;
    return p->last;
}

static void release(void *memory)
{
    parse *p = current;
    if (!p) {
        free(memory);
    } else if (memory && memory == p->last) { /* some versions take scratch for each number */
        p->left += (size_t)(p->next - p->last);
        p->next = p->last;
    }
}

void qs_json_init(void)
{
    cJSON_InitHooks(&(cJSON_Hooks){allocate, release});
    hooked = true;
}

static void build_tree(qs_context *ctx, void *argument)
{
    parse *p = argument;
    p->tree = cJSON_ParseWithLength(p->text, p->size);
    QS_ASSERT(ctx, p->tree);
}

typedef struct room {
    cJSON *nodes;
    char *strings;
} room;

static char *copy_string(room *r, const char *string)
{
    if (!string) return NULL;
    char *copy = r->strings;
    r->strings = stpcpy(copy, string) + 1;
    return copy;
}

/* The scan has bounded the depth. */
static cJSON *copy_tree(room *r, const cJSON *node)
{
    cJSON *copy = r->nodes++, **link = &copy->child;
    *copy =
        (cJSON){.type = node->type, .valueint = node->valueint, .valuedouble = node->valuedouble};
    copy->string = copy_string(r, node->string);
    copy->valuestring = copy_string(r, node->valuestring);
    for (const cJSON *child = node->child; child; child = child->next, link = &(*link)->next)
        *link = copy_tree(r, child);
    return copy;
}

/* The hooks are global, so the library leaves them to the program that loads it. It takes room for
 * the tree first, and copies cJSON's own into that. */
static cJSON *parse_unhooked(qs_context *owner, const char *text, size_t size, size_t nodes)
{
    room r = {QS_NEW(owner, cJSON, nodes), QS_NEW(owner, char, size)};
    cJSON *tree = cJSON_ParseWithLength(text, size);
    if (!tree) qs_fail(owner, QSEAM_OUT_OF_MEMORY, "the machine is out of memory");
    cJSON *copy = copy_tree(&r, tree);
    cJSON_Delete(tree);
    return copy;
}

static cJSON *parse_hooked(qs_context *owner, const char *text, size_t size)
{
    parse p = {.owner = owner, .text = text, .size = size, .block_size = FIRST_BLOCK};
    qseam_error error;
    current = &p;
    qseam_status status = qs_try(owner, build_tree, &p, &error);
    current = NULL;
    if (status != QSEAM_OK) qs_rethrow(owner, &error);
    return p.tree;
}

qs_json qs_json_parse(qs_reader *reader, qs_context *owner, const char *text, size_t size)
{
    qs_long_string longest;
    size_t nodes = qs_json_scan(reader, text, size, &longest);
    qs_poll(owner, size);
    bool cuts = longest.size > size / 4;
    if (cuts) text = qs_without_long_string(owner, text, &size, longest);
    cJSON *tree =
        hooked ? parse_hooked(owner, text, size) : parse_unhooked(owner, text, size, nodes);
    if (cuts) qs_restore_long_string(owner, tree, longest);
    return (qs_json){.node = tree, .reader = reader, .blame = QSEAM_INVALID_OPTIONS};
}
