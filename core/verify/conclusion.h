/* What the balance says once both circuits have run. */
#ifndef QS_CONCLUSION_H
#define QS_CONCLUSION_H

#include "verify/balance.h"

/* Whether nothing is left but the layout's permutation. If not, adds one violation. */
bool qs_balance_is_settled(const qs_setting *setting, qs_balance *balance, qseam_verification *out);

/* Whether what is left, with barriers ignored, proves the circuits different. It seldom does
 * unless they are `unitary`: after a measurement or a reset, a stray gate may do nothing. */
bool qs_balance_refutes(const qs_setting *setting, qs_balance *balance, bool unitary);

#endif
