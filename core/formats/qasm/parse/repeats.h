/* A large file is nearly all lines such as "cx q[3],q[4];" that differ only in their indices. Once
 * plain.c has read one, its text serves as a template, and later ones need no token and no name.
 * Anything else, faults included, is left to the parser. */
#ifndef QS_QASM_PARSE_REPEATS_H
#define QS_QASM_PARSE_REPEATS_H

#include "formats/qasm/parse/parser.h"

/* Notes the statement at `text`, which is that primitive gate on qubits of the recent register. */
void qs_learn_template(qs_parser *p, const char *text, qseam_gate gate);
/* Reads the lines after the lexer's cursor that match a template, and moves the cursor past them.
 */
void qs_read_repeats(qs_parser *p);

#endif
