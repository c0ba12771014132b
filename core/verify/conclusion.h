#ifndef QS_CONCLUSION_H
#define QS_CONCLUSION_H

#include "verify/balance.h"

/* Reads the verdict off the balance of both circuits. What is left can prove them different only
 * if `unitary`: after a measurement or a reset, say, a stray gate may do nothing. */
void qs_conclude(const qs_setting *setting, qs_balance *balance, bool unitary,
                 qseam_verification *out);

#endif
