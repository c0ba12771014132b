// Adds two 5-bit numbers with a ripple-carry adder (Cuccaro, Draper, Kutin and Moulton, 2004).
// 11 + 22 = 33, so every shot reads 100001.
OPENQASM 2.0;
include "qelib1.inc";

gate majority c, b, a { cx a, b; cx a, c; ccx c, b, a; }
gate unmajority c, b, a { ccx c, b, a; cx a, c; cx c, b; }

qreg carry[1];
qreg a[5];
qreg b[5];
qreg high[1];
creg sum[6];

x a[0]; x a[1]; x a[3];
x b[1]; x b[2]; x b[4];

majority carry[0], b[0], a[0];
majority a[0], b[1], a[1];
majority a[1], b[2], a[2];
majority a[2], b[3], a[3];
majority a[3], b[4], a[4];
cx a[4], high[0];
unmajority a[3], b[4], a[4];
unmajority a[2], b[3], a[3];
unmajority a[1], b[2], a[2];
unmajority a[0], b[1], a[1];
unmajority carry[0], b[0], a[0];

measure b[0] -> sum[0];
measure b[1] -> sum[1];
measure b[2] -> sum[2];
measure b[3] -> sum[3];
measure b[4] -> sum[4];
measure high[0] -> sum[5];
