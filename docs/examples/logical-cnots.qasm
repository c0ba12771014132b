// Six logical qubits, for three code blocks of two.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[6];
cx q[0],q[2];
cx q[1],q[3];
cx q[2],q[3];
cx q[3],q[5];
cx q[4],q[1];
cx q[0],q[5];
cx q[2],q[4];
cx q[5],q[0];
cx q[1],q[2];
cx q[3],q[4];
