"""Monte Carlo on a truss in NumPy: one matrix product assembles a batch of stiffnesses, and LAPACK solves them."""
import json
import sys
import time

import numpy as np

study = json.load(sys.stdin)
model, variables = study["model"], study["variables"]
nodes = np.array(model["nodes"], float)
held = [2 * node + "xy".index(axis) for s in model["supports"] for node in s["nodes"] for axis in s["fix"]]
free = [k for k in range(nodes.size) if k not in held]


def pattern(bars):
    matrix = np.zeros((nodes.size, nodes.size))
    for a, b in bars:
        span = nodes[b] - nodes[a]
        stretch = np.concatenate([-span, span])
        dofs = [2 * a, 2 * a + 1, 2 * b, 2 * b + 1]
        matrix[np.ix_(dofs, dofs)] += np.outer(stretch, stretch) / np.linalg.norm(span) ** 3
    return matrix[np.ix_(free, free)].ravel()


def draw(name, count):
    mean, sd = variables[name]["mean"], variables[name]["sd"]
    if variables[name]["type"] == "gumbel":
        scale = sd * np.sqrt(6) / np.pi
        return random.gumbel(mean - np.euler_gamma * scale, scale, count)
    variance = np.log1p((sd / mean) ** 2)
    return random.lognormal(np.log(mean) - variance / 2, np.sqrt(variance), count)


def count_failures(count):
    rigidities = np.column_stack([draw(group["E"], count) * draw(group["A"], count) for group in model["elements"]])
    forces = np.zeros((count, len(free), 1))
    for load in model["loads"]:
        forces[:, free.index(2 * load["nodes"][0] + 1), 0] = -draw(load["fy"][1:], count)
    u = np.linalg.solve((rigidities @ patterns).reshape(count, len(free), len(free)), forces)
    return int(np.count_nonzero(u[:, free.index(2 * model["outputs"]["u"]["node"] + 1), 0] <= -study["allowed"]))


def trial(batch, samples=100_000):
    start = time.perf_counter()
    failures = sum(count_failures(batch) for _ in range(samples // batch))
    return {"rate": samples / (time.perf_counter() - start), "pf": failures / samples}


patterns = np.array([pattern(group["nodes"]) for group in model["elements"]])
random = np.random.default_rng(1)
print(json.dumps(max((trial(batch) for batch in (200, 1000, 10_000)), key=lambda result: result["rate"])))
