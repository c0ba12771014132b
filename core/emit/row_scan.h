/* Finds the Paulis of a list that act on some qubits, once per instruction set. */
#ifndef QS_ROW_SCAN_H
#define QS_ROW_SCAN_H

#include "algebra/bits.h"

typedef struct qs_mask_pauli {
    qs_word x, z;
} qs_mask_pauli;

enum { QS_ROWS_IN_A_SCAN = 64 };

/* Bit r says whether row r acts on any of the qubits. There are 1 to QS_ROWS_IN_A_SCAN rows. */
typedef qs_word qs_row_scan(const qs_mask_pauli *rows, uint32_t count, qs_word qubits);

qs_row_scan qs_scan_rows_portably;
qs_row_scan *qs_fastest_row_scan(void);

#endif
