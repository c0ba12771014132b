/* JSON lines on standard error, from any thread. A thread of its own writes them, so a stalled
 * reader costs lines, not time. Log names, ids and codes: a problem's detail may quote a circuit.
 */
#ifndef QS_LOG_H
#define QS_LOG_H

#include <stdbool.h>
#include <stddef.h>

typedef enum qs_level { QS_DEBUG, QS_INFO, QS_WARN, QS_ERROR } qs_level;

/* Text that is NULL or empty is left out. */
typedef struct qs_field {
    const char *name, *text;
    double number;
    bool numeric;
} qs_field;

#define QS_LOG_TEXT(name, text) ((qs_field){name, text, 0, false})
#define QS_LOG_NUMBER(name, number) ((qs_field){name, NULL, (double)(number), true})
#define QS_LOG(level, event, ...) qs_log(level, event, (const qs_field[]){__VA_ARGS__, {0}})

bool qs_level_named(const char *name, qs_level *out);
/* Lines logged before the start wait for it, whatever their level. */
void qs_log_start(qs_level least);
/* `fields` is NULL, or ends with a NULL name. */
void qs_log(qs_level level, const char *event, const qs_field *fields);
/* Gives what is left half a second to be written. */
void qs_log_stop(void);

#endif
