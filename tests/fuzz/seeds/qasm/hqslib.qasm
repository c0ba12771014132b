include "hqslib1.inc";
qreg q[2]; creg c[70];
U1q(0.5*pi,0.25*pi) q[1]; ZZ() q[0],q[1]; order2 q[0],q[1]; sleep(1) q[0];
measure q[0] -> c[69];
if(c[69]!=0) x q[1];
if(c==590295810358705651712) z q;
