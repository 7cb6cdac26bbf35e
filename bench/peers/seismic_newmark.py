"""The textbook bilinear Newton-Newmark loop of seismic.bench.mjs, compiled by numba. Compiling and reading are not timed."""
import json
import sys
import time

import numpy as np
from numba import njit


@njit
def peak_of(ground, dt, scale, period, damping, fy, hardening):
    omega = 2 * np.pi / period
    k, c = omega * omega, 2 * damping * omega
    inertia = 4 / (dt * dt) + 2 * c / dt
    reach = fy * (1 - hardening)
    u = v = f = peak = 0.0
    a = -scale * ground[0]
    for i in range(1, len(ground)):
        load = -scale * ground[i] + (4 / dt + c) * v + a
        du, force, tangent = 0.0, f, k
        for _ in range(20):
            residual = load - force - inertia * du
            if abs(residual) < 1e-8 * fy:
                break
            du += residual / (tangent + inertia)
            force, tangent = f + k * du, k
            back = hardening * k * (u + du)
            if abs(force - back) > reach:
                force, tangent = back + np.sign(force - back) * reach, hardening * k
        a = 4 * du / (dt * dt) - 4 * v / dt - a
        v = 2 * du / dt - v
        u += du
        f = force
        peak = max(peak, abs(u))
    return peak


given = json.load(sys.stdin)
oscillator = [given["oscillator"][key] for key in ("period", "damping", "yieldAcceleration", "hardening")]
records = [(np.array(record["accelerations"], float), record["dt"], record["sd"]) for record in given["records"]]
peak_of(*records[0], *oscillator)
times = []
for _ in range(3):
    started = time.perf_counter()
    peaks = [peak_of(ground, dt, level / sd, *oscillator) for ground, dt, sd in records for level in given["levels"]]
    times.append(time.perf_counter() - started)
print(json.dumps({"seconds": sorted(times)[1], "peaks": peaks}))
