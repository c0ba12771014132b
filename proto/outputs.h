/* The formats that a result's circuit can take. To add one, write its function and give it a row.
 */
#ifndef QS_OUTPUTS_H
#define QS_OUTPUTS_H

#include "formats/formats.h"
#include "proto/json/writer.h"

struct qs_compilation;

/* A format is text from core/formats, or JSON fields, or with neither it is no circuit at all. */
typedef struct qs_output_kind {
    const char *name;
    qs_text_format text;
    bool streams;           /* it needs no more of a circuit than a run of gates at a time */
    bool holds_assignments; /* to bits */
    /* NULL, or work that may fail, and so must be done before any of the answer is written. */
    void (*prepare)(qs_context *ctx, struct qs_compilation *c);
    void (*put_fields)(qs_writer *w, const struct qs_compilation *c);
    /* NULL, or a function of the request alone: it returns why the format cannot serve, or NULL. */
    const char *(*refusal)(const struct qs_compilation *c);
} qs_output_kind;

/* Both give NULL past the last. */
const qs_output_kind *qs_output_at(size_t index);
const char *qs_output_name(size_t index);
/* The index of a format that the table has. */
uint32_t qs_output_named(const char *name);

/* The fields of the result's `circuit`, its `format` first. */
void qs_put_output(qs_writer *w, const struct qs_compilation *c);
/* The circuit's text alone. Check the file with ferror afterwards. */
void qs_print_written(qs_context *ctx, const qs_written *written, FILE *file);

#endif
