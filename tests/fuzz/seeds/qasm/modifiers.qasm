OPENQASM 3.0;
input float[64] θ;
input angle t;
gate tilt(a) w { U(a, 0, π) w; gphase(a * a); }
gate pair(k) a, b { pow(k) @ ctrl @ tilt(1) a, b; }
inv @ negctrl @ ctrl(2) @ s $9, $40, $2, $3;
pow(0.5) @ tilt(0.3) $2; pair(3) $2, $3; pow(-0.25) @ iswap $9, $2;
tilt(θ / 2 + t) $9; ms(θ, 0, 1 / t) $2, $3;
#pragma braket result probability
