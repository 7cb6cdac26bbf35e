"""Monte Carlo on the planar slope by OpenTURNS, and on Bishop's procedure by vectorised NumPy.

Each peer is tried in several forms, and the fastest is reported: samples a second, and pf.
"""
import json
import math
import sys
import time

import numpy as np
import openturns as ot


def timed(run, samples):
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        pf = run(samples)
        seconds.append(time.perf_counter() - start)
    return {"rate": samples / sorted(seconds)[1], "pf": pf, "samples": samples}


def fastest(runs, samples):
    return max((timed(run, samples) for run in runs), key=lambda result: result["rate"])


def planar(study):
    """The paper's set-up, with the geometry worked out beforehand and samples drawn in blocks."""
    model, variables = study["model"], study["variables"]
    height, face, plane = model["height"], math.radians(model["faceAngle"]), math.radians(model["planeAngle"])
    sine, cosine = math.sin(plane), math.cos(plane)
    crack = height * (1 - math.sqrt(math.tan(plane) / math.tan(face)))
    area = (height - crack) / sine
    weight = model["unitWeight"] * height**2 / 2 * ((1 - (crack / height) ** 2) / math.tan(plane) - 1 / math.tan(face))
    uplift, thrust = model["waterUnitWeight"] * crack * area / 2, model["waterUnitWeight"] * crack**2 / 2
    normal = f"{weight * cosine} - {weight * sine} * alpha - zw * ({uplift} + {thrust * sine} * zw)"
    driving = f"{weight * sine} + {weight * cosine} * alpha + {thrust * cosine} * zw * zw"
    formula = f"({area} * c + ({normal}) * tan({math.pi / 180} * phi)) / ({driving})"

    def marginal(spec):
        if spec["type"] == "gev":
            return ot.GeneralizedExtremeValue(spec["location"], spec["scale"], spec["shape"])
        return ot.TruncatedDistribution(ot.Exponential(spec["rate"], 0.0), *map(float, spec["truncate"]))

    inputs = ot.RandomVector(ot.ComposedDistribution([marginal(spec) for spec in variables.values()]))
    factor = ot.CompositeRandomVector(ot.SymbolicFunction(list(variables), [formula]), inputs)

    def in_blocks(block):
        def run(samples):
            event = ot.ThresholdEvent(factor, ot.LessOrEqual(), 1.0)
            algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
            algorithm.setBlockSize(block)
            algorithm.setMaximumOuterSampling(samples // block)
            algorithm.setMaximumCoefficientOfVariation(0)
            algorithm.run()
            return algorithm.getResult().getProbabilityEstimate()

        return run

    return fastest([in_blocks(1024), in_blocks(16384)], 2**19)


def bishop(study, ends):
    """The slices are cut once. Each block of samples is a slices × samples array that stays in the cache."""
    model = study["model"]
    (center_x, center_y), radius = model["surface"]["center"], model["surface"]["radius"]
    angles = np.linspace(*np.arcsin((np.array(ends) - center_x) / radius), model["sliceCount"] + 1)
    x, y = center_x + radius * np.sin(angles), center_y - radius * np.cos(angles)
    width, base = np.diff(x), (y[1:] + y[:-1]) / 2
    area = width * (np.interp(x[:-1] + width / 2, *np.transpose(model["ground"])) - base)
    slope = -np.diff(y) / width
    secant = np.hypot(1, slope)
    # Bishop's equation as sum(p / (F + q)) = 1, with p and the terms of F + q each from one matrix product.
    numerators = np.column_stack([width * secant, area * secant]) / np.sum(area * slope / secant)
    divisors = np.column_stack([np.ones_like(slope), slope])
    ones = np.ones_like(slope)
    means, sds = (np.array([[spec[name]] for spec in study["variables"].values()]) for name in ("mean", "sd"))

    def solver(block, by_newton):
        p, divisor = np.empty((2, len(slope), block))
        share = np.empty_like(p)

        def run(samples):
            generator = np.random.Generator(np.random.SFC64(1))
            failures = 0
            for _ in range(samples // block):
                cohesion, angle, unit_weight = means + sds * generator.standard_normal((3, block))
                strength = np.stack([cohesion / unit_weight, np.tan(np.radians(angle))])
                np.matmul(numerators, strength, out=p)
                total = numerators.sum(0) @ strength
                state = np.stack([total - strength[1] * (slope @ numerators @ strength) / total, strength[1]])
                while True:
                    np.matmul(divisors, state, out=divisor)
                    first = ones @ np.divide(p, divisor, out=share)
                    if by_newton:
                        step = first * (first - 1) / (ones @ np.divide(share, divisor, out=share))
                    else:
                        step = state[0] * (first - 1)
                    state[0] += step
                    # Newton's last step of 1e-4 leaves an error of about 1e-9.
                    if np.abs(step).max() < (1e-4 if by_newton else 1e-8):
                        break
                failures += np.count_nonzero(state[0] <= 1)
            return failures / samples

        return run

    return {
        "fixedPoint": fastest([solver(block, False) for block in (256, 1024)], 2**17),
        "newton": fastest([solver(block, True) for block in (256, 512, 1024, 2048)], 2**18),
    }


ot.TBB.Disable()
job = json.load(sys.stdin)
json.dump({"openturns": planar(job["planar"]), **bishop(job["bishop"], job["ends"])}, sys.stdout)
