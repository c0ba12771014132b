/* Circular lists whose links live inside their items. */
#ifndef QS_LIST_H
#define QS_LIST_H

#include <stdbool.h>
#include <stddef.h>

/* The struct that has *pointer as its `member`. */
#define QS_OWNER(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

typedef struct qs_list {
    struct qs_list *previous, *next;
} qs_list;

static inline void qs_list_init(qs_list *list)
{
    list->previous = list->next = list;
}

static inline void qs_list_append(qs_list *list, qs_list *link)
{
    link->previous = list->previous;
    link->next = list;
    list->previous->next = link;
    list->previous = link;
}

static inline void qs_list_remove(qs_list *link)
{
    link->previous->next = link->next;
    link->next->previous = link->previous;
    qs_list_init(link);
}

/* The body may remove `link`, but no other. */
#define QS_EACH_LINK(link, list)                                                                   \
    for (qs_list * (link) = (list)->next, *following = (link)->next; (link) != (list);             \
         (link) = following, following = (link)->next)

#endif
