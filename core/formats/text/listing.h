/* Gates with no angle and no condition, one to a line. They are nearly all of a large output, so a
 * writer may leave those that start a circuit to be printed straight into the answer. */
#ifndef QS_TEXT_LISTING_H
#define QS_TEXT_LISTING_H

#include "circuit/stream.h"
#include "formats/text/buffer.h"

/* These two are copied whole, which is faster than copying the part in use. */
typedef struct qs_short_text {
    char text[7];
    uint8_t length;
} qs_short_text;

typedef struct qs_qubit_text {
    char text[31];
    uint8_t length;
} qs_qubit_text;

/* All of it is qseam's own printable ASCII, with no quote or backslash. */
typedef struct qs_line_style {
    qs_short_text names[QSEAM_EPR + 1];
    const qs_qubit_text *qubits;
    char separator;    /* between two qubits */
    qs_short_text end; /* of a statement, before its line break */
} qs_line_style;

enum { QS_LINE_ROOM = 24 + 2 * sizeof(qs_qubit_text) };

qs_short_text qs_short_text_of(const char *text);

/* Appends the operations, none of which has an angle, a condition or a bit. */
void qs_list_gates(qs_buffer *out, const qs_line_style *style, qs_gate_run run,
                   const char *line_break);

/* The gates that a writer left out, and where they belong in its text. */
typedef struct qs_listing {
    qs_line_style style;
    const qs_gate_stream *head;
    qs_gate_run held;
    size_t offset;
} qs_listing;

/* For the circuit's head and the Clifford gates that follow it. NULL if those are too few to pay.
 * The listing has a copy of the style, and refers to the circuit. */
qs_listing *qs_leading_listing(qs_context *ctx, const qs_circuit *c, const qs_line_style *style,
                               size_t offset);

/* Hands the listing's text to `put`, a piece at a time. */
typedef void qs_text_sink(void *user, const char *text, size_t size);
void qs_print_listing(qs_context *ctx, const qs_listing *listing, const char *line_break,
                      qs_text_sink *put, void *user);

#endif
