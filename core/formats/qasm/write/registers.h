/* The state of the OpenQASM writer, and the names that it gives to qubits and bits. */
#ifndef QS_QASM_WRITE_REGISTERS_H
#define QS_QASM_WRITE_REGISTERS_H

#include "formats/names.h"
#include "formats/qasm/dialect.h"
#include "formats/text/listing.h"

typedef struct qs_qasm_writer {
    qs_context *ctx; /* scratch */
    qs_buffer out;
    bool version_3;
    const qs_dialect_rules *rules;
    const qs_circuit *circuit;
    const qs_names *names;
    qs_register *registers; /* the user's, and then our own */
    size_t register_count;
    const char *qubits;     /* the quantum register's name, or NULL if each qubit has its own */
    qs_qubit_text *spelled; /* by qubit */
    const char *parts;      /* a name for the bits that hold parts of a formula */
    const char *warning;
} qs_qasm_writer;

void qs_add_warning(qs_qasm_writer *w, const char *text);

/* The user's registers, with room for `extra` more. A document with no names has one. */
qs_register *qs_user_registers(qs_context *ctx, const qs_document *source, size_t extra,
                               size_t *count);
const qs_register *qs_register_of(const qs_register *registers, size_t count, uint32_t bit);

void qs_choose_names(qs_qasm_writer *w, const qs_document *source, bool single_qubits);
void qs_write_registers(qs_qasm_writer *w);
void qs_write_bit_name(const qs_qasm_writer *w, qs_buffer *out, uint32_t bit);

#endif
