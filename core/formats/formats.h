/* Circuits as text: OpenQASM 2, OpenQASM 3 and Stim. Failures carry a line and a column. */
#ifndef QS_FORMATS_H
#define QS_FORMATS_H

#include "base/request_limits.h"
#include "circuit/circuit.h"
#include "machine/network.h"

typedef enum qs_text_format {
    QS_FORMAT_DETECT,
    QS_FORMAT_QASM2,
    QS_FORMAT_QASM3,
    QS_FORMAT_STIM,
    QS_FORMAT_PBC /* only written here: it is JSON, which proto reads */
} qs_text_format;

/* After the circuit, the bit becomes 1 where the condition holds and 0 elsewhere. No operation or
 * condition uses that bit. */
typedef struct qs_assignment {
    uint32_t bit, condition; /* condition 0 always holds */
} qs_assignment;

/* A circuit, and what its text said that the compiler does not need but the output must keep. */
typedef struct qs_document {
    qs_text_format format; /* QS_FORMAT_DETECT when it did not come from text */
    qs_circuit *circuit;
    uint32_t *lines; /* by operation, or NULL */
    qs_assignment *assignments;
    size_t assignment_count, assignment_capacity;
    const char **warnings;
    size_t warning_count, warning_capacity;
    uint32_t noise_warnings; /* bit i is set if warning i holds only where noise is left out */
    /* NULL, or the number that the text gave each qubit, where sparse ones were renumbered. */
    const uint32_t *source_qubits;
    /* Classical registers, symbolic angles and Stim's annotations. NULL means one register. */
    struct qs_names *names;
} qs_document;

/* For a circuit that did not come from text. */
qs_document *qs_document_of(qs_circuit *c);
void qs_add_assignment(qs_document *document, uint32_t bit, uint32_t condition);

/* A file as people save it, as NUL-terminated UTF-8 without a byte-order mark. May return `bytes`
 * itself, which must then be followed by a NUL. */
const char *qs_decode_text(qs_context *ctx, const char *bytes, size_t size, size_t *decoded_size);

/* Reads text from qs_decode_text. */
qs_document *qs_read_circuit_text(qs_context *ctx, const char *text, size_t size,
                                  qs_text_format format, const qs_limits *limits);

/* The same for a circuit that qseam may have written, to verify it: Bell pairs read as QSEAM_EPR,
 * and in Stim qseam's own measurements take the bits after the user's. */
qs_document *qs_read_compiled(qs_context *ctx, const char *text, size_t size, qs_text_format format,
                              const qs_limits *limits);
/* Renumbers the symbols of b so that they mean what they do in a. Returns false if some symbols may
 * depend on others, as theta + phi does on theta: circuits that look different may then be equal.
 */
bool qs_share_symbols(const qs_document *a, qs_document *b);

/* Appends a built-in gate by its OpenQASM name, expanded as the readers expand it. Returns NULL, or
 * what is wrong with the name or the numbers of qubits and parameters. The qubits are distinct and
 * in range. */
const char *qs_append_named_gate(qs_circuit *c, const char *name, const uint32_t *qubits,
                                 size_t qubit_count, const double *parameters,
                                 size_t parameter_count, uint32_t condition);

/* The text of a symbolic angle, as an OpenQASM 3 expression. */
const char *qs_angle_text(qs_context *ctx, const qs_document *source, qseam_angle angle);

typedef struct qs_written {
    char *text; /* NUL-terminated */
    size_t size;
    const struct qs_listing *listing; /* NULL, or what `text` leaves out; see text/listing.h */
    /* Where measurements are known by their order: for each of the source's bits, the record that
     * holds it, or UINT32_MAX. */
    const uint32_t *records;
    const char *warning; /* NULL, or what the format made the writer rename or leave out */
} qs_written;

/* Whose OpenQASM to write. */
typedef enum qs_dialect {
    QS_DIALECT_QISKIT,
    QS_DIALECT_CIRQ,
    QS_DIALECT_BRAKET,
    QS_DIALECT_PLAIN
} qs_dialect;
/* NULL past the last. */
const char *qs_dialect_name(size_t index);

/* A circuit to write, and how. Only the first three fields are needed. */
typedef struct qs_writing {
    qs_text_format format;
    /* That of `source`, or one compiled from it. Bits past the source's get registers of their own.
     */
    const qs_circuit *circuit;
    const qs_document *source;
    const qseam_layout *layout; /* where the source's qubits went; NULL for the identity */
    qs_dialect dialect;
    bool keeps_noise;           /* it was compiled from qs_circuit_with_noise */
    bool discards_state;        /* only the bits matter, so what follows the measurements may go */
    bool defers;                /* the caller can print a listing, as a circuit with a head needs */
    const qs_network *hardware; /* NULL, or whose noise the operations that qseam added carry */
} qs_writing;

/* NULL when the format can hold the circuit, or else why not. */
const char *qs_format_refusal(qs_context *ctx, const qs_writing *writing);
/* One statement for each operation, in order. */
qs_written qs_write_text(qs_context *ctx, const qs_writing *writing);

#endif
