"""Monte Carlo on the six examples, by hand-vectorised NumPy and by OpenTURNS. Prints samples a second, and pf."""
import json
import math
import sys
import time

import numpy as np
import openturns as ot

ROOT2 = math.sqrt(2)


def oscillator(m, k1, k2, r, F1, t1):
    k = k1 + k2
    return 3 * r - np.abs(2 * F1 / k * np.sin(np.sqrt(k / m) * t1 * 0.5))


def truss(E1, E2, A1, A2, P1, P2, P3, P4, P5, P6):
    a, b, c = P1 + P6, P2 + P5, P3 + P4
    return 0.11 - (36 * a + 100 * b + 140 * c) / (E1 * A1) - 2 * ROOT2 * (a + 3 * b + 5 * c) / (E2 * A2)


# Powers are written as products and constants are folded, as someone in a hurry for speed would.
LIMIT_STATES = {
    "exponential": lambda x1, x2: np.exp(0.4 * x1 + 7.0) - np.exp(0.3 * x2 + 5) - 200,
    "cantilever": lambda x1, x2: 0.01846154 - 7.476923077e-8 * x1 / (x2 * x2 * x2),
    "cubic": lambda x1, x2: x1 * x1 * (x1 + x2) + x2 * x2 * x2 - 18,
    "oscillator": oscillator,
    "rc-beam": lambda q, d, h, b, fy, fc: 0.0035 * fy * (h - 0.04 - (0.00175 / 0.85) * fy / (fc * b))
    - 4.5 * (q + d + 24 * h * b),
    "truss": truss,
}


def natural(spec):
    """The offset and scale of the underlying normal or Gumbel variable."""
    mean, sd = spec["mean"], spec["sd"]
    if spec["type"] == "lognormal":
        variance = math.log1p((sd / mean) ** 2)
        return math.log(mean) - variance / 2, math.sqrt(variance)
    if spec["type"] == "gumbel":
        scale = sd * math.sqrt(6) / math.pi
        return mean - np.euler_gamma * scale, scale
    return mean, sd


def numpy_run(name, study, samples):
    """Cache-sized blocks, the fastest generator, and draws in place."""
    block = 8192
    generator = np.random.Generator(np.random.SFC64(1))
    columns = [(spec["type"], *natural(spec), np.empty(block)) for spec in study["variables"].values()]
    failures = 0
    for _ in range(samples // block):
        for kind, offset, scale, x in columns:
            if kind == "gumbel":
                np.log(generator.standard_exponential(out=x), out=x)
                x *= -scale
            else:
                generator.standard_normal(out=x)
                x *= scale
            x += offset
            if kind == "lognormal":
                np.exp(x, out=x)
        failures += np.count_nonzero(LIMIT_STATES[name](*(column[3] for column in columns)) <= 0)
    return failures / (samples // block * block)


def openturns_run(_name, study, samples):
    makers = {"normal": ot.Normal, "lognormal": ot.LogNormal, "gumbel": lambda offset, scale: ot.Gumbel(scale, offset)}
    marginals = [makers[spec["type"]](*natural(spec)) for spec in study["variables"].values()]
    *steps, value = study["limitState"].split(";")
    text = "".join("var " + step.replace("=", ":=") + ";" for step in steps) + "g := " + value
    function = ot.SymbolicFunction(list(study["variables"]), ["g"], text)
    vector = ot.CompositeRandomVector(function, ot.RandomVector(ot.ComposedDistribution(marginals)))
    algorithm = ot.ProbabilitySimulationAlgorithm(ot.ThresholdEvent(vector, ot.LessOrEqual(), 0), ot.MonteCarloExperiment())
    algorithm.setBlockSize(4096)
    algorithm.setMaximumOuterSampling(samples // 4096)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def timed(run, name, study, samples):
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        pf = run(name, study, samples)
        seconds.append(time.perf_counter() - start)
    return {"rate": samples / sorted(seconds)[1], "pf": pf, "samples": samples}


ot.TBB.Disable()
name, study = json.load(sys.stdin)
json.dump({"numpy": timed(numpy_run, name, study, 2**22), "openturns": timed(openturns_run, name, study, 2**19)}, sys.stdout)
