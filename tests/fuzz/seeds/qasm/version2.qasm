OPENQASM 2.0;
include "qelib1.inc";
qreg q[3]; qreg r[3]; creg c[3];
gate lean(a, b) m, n { u3(a/2, -b, pi^2) m; cu1(sin(a)) m, n; barrier m, n; }
opaque delay(n) w;
h q; cx q, r; ccx q[0],q[1],r[2];
lean(0.25*pi, 1e-3) q[0], r; // comment
measure q -> c;
if(c==5) rz(-3*pi/8) r[1];
reset q[2]; delay(4) q[0];
