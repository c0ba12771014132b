/* The parts of a request, from JSON. All that is returned belongs to the reader's context, and only
 * a document that was read from text may still refer to the tree. */
#ifndef QS_JSON_REQUEST_H
#define QS_JSON_REQUEST_H

#include "formats/formats.h"
#include "machine/architecture.h"
#include "proto/json/options.h"
#include "proto/json/reader.h"

typedef struct qs_request {
    qs_document *document;
    const qs_architecture *architecture; /* NULL for the tree target */
    qs_settings settings;
    bool prefers_qasm; /* where the default output would be Stim */
    bool has_sink;     /* the answer goes to a file as it is made */
} qs_request;

extern const char *const qs_topology_names[];
/* NULL past the last. */
const char *qs_input_name(size_t index);

/* The body of POST /v1/compile. `flags`, unless NULL, holds options that override the body's. */
qs_request qs_read_request(qs_reader *reader, const char *body, size_t size, const qs_json *flags);
/* Decodes and parses a whole body or file, within the limit on its size. */
qs_json qs_read_body(qs_reader *reader, qs_context *owner, const char *bytes, size_t size);

/* qs_read_circuit_text, or qs_read_compiled. */
typedef qs_document *qs_text_reader(qs_context *ctx, const char *text, size_t size,
                                    qs_text_format format, const qs_limits *limits);

/* A bare string, or an object in any input format. */
qs_document *qs_read_circuit(const qs_json *value, qs_text_reader *read_text);
qs_document *qs_read_gates(const qs_json *value);
qs_document *qs_read_parity(const qs_json *value);
qs_document *qs_read_tableau(const qs_json *value);
qs_document *qs_read_rotations(const qs_json *value);
/* IBM's Pauli-based circuits, from text that qs_decode_text has made. */
bool qs_looks_like_pbc(const char *text);
qs_document *qs_read_pbc(qs_reader *reader, const char *text, size_t size);
/* Fails, at `value`, if a circuit is past the limits on qubits or gates. */
void qs_check_circuit_size(const qs_json *value, size_t qubits, size_t gates);
/* Has `read` append each item to the empty circuit. A list that outgrows its text is first only
 * counted, so that one past the limit takes little memory; `read` then sees each item twice. */
typedef void qs_item_reader(void *context, const qs_json *item);
void qs_expand_items(const qs_json *list, qs_circuit *c, qs_item_reader *read, void *context);

/* Any form, checked. With several faults, the reader lists them all. */
const qs_architecture *qs_read_architecture(const qs_json *value, qseam_target target);
/* A string such as "line:9x4", or an object with a `topology`. */
qs_architecture *qs_read_topology(const qs_json *value);
void qs_check_architecture_size(const qs_json *value, uint64_t partitions, uint64_t qubits);

#endif
