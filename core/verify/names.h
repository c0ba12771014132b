/* Gives equal strings of words one number, counting from 0. */
#ifndef QS_NAMES_H
#define QS_NAMES_H

#include "algebra/bits.h"
#include "base/job.h"

typedef struct qs_names {
    qs_job *job;
    uint32_t count;
    qs_word *text;
    size_t *ends;    /* of each string in `text` */
    uint64_t *slots; /* the low half of a hash, then the number plus one; 0 when empty */
    size_t text_capacity, end_capacity, slot_count;
} qs_names;

/* A string not seen before gets the number `count`. Start from a zeroed struct with a job. */
uint32_t qs_name(qs_names *names, const qs_word *string, size_t words);

/* Valid until the next new string. */
static inline const qs_word *qs_name_text(const qs_names *names, uint32_t name)
{
    return names->text + (name ? names->ends[name - 1] : 0);
}

#endif
