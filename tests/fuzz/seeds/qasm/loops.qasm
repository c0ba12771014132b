OPENQASM 3;
include "stdgates.inc";
const int n = 4;
qubit[n] q; bit[n] c; bit flag;
let ends = q[{0, 3}] ++ q[1:1];
for uint i in [0:2:n - 1] { const float a = pi / 2**i; cp(a) q[i], q[i + 1]; }
for int k in {1, -1} for int j in [0:k] h q[j:-1];
box { barrier ends; delay[10ns] q; }
c[0:1] = measure q[2:3];
flag = measure q[0];
if (c == "0101") x q[0]; else if (flag && !c[1] || c > 9) { z ends; }
