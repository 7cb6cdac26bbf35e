"""The method of slices with every equation written out, and all of them handed to a general solver.

It shares no step with the kernel: even slices, weights by summing thin strips, base forces as unknowns, moments about
one point, and the Hoek-Brown envelope as the tangent of its Mohr circles. The mass must slide to the right.
"""
import json
import sys

import numpy as np
from scipy import interpolate, optimize

SLICES, STRIPS = 240, 600


def line(points):
    return (lambda x: np.interp(x, *np.transpose(points))) if isinstance(points, list) else lambda x: points + 0 * x


def envelope(material):
    if "ucs" not in material:
        return lambda stress: material["cohesion"] + stress * np.tan(np.radians(material["frictionAngle"]))
    ucs, gsi, damage = material["ucs"], material["gsi"], material.get("disturbance", 0)
    mb = material["mi"] * np.exp((gsi - 100) / (28 - 14 * damage))
    s, a = np.exp((gsi - 100) / (9 - 3 * damage)), 0.5 + (np.exp(-gsi / 15) - np.exp(-20 / 3)) / 6
    minor = -s * ucs / mb + ucs * np.geomspace(1e-9, 10, 20000)
    radius = ucs * (mb * minor / ucs + s) ** a / 2
    sine = np.gradient(radius, minor + radius)
    return interpolate.interp1d(minor + radius - radius * sine, radius * np.sqrt(1 - sine**2), fill_value="extrapolate")


def solve(model, ends):
    x = np.linspace(*ends, SLICES + 1)
    surface = model["surface"]
    center = surface.get("center", [ends[1], 100])
    y = line(surface["points"])(x) if "points" in surface else center[1] - np.sqrt(surface["radius"] ** 2 - (x - center[0]) ** 2)
    middle, base, width = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2, np.diff(x)
    length = np.hypot(width, np.diff(y))
    sine, cosine = -np.diff(y) / length, width / length
    materials = [model["material"]] + [layer["material"] for layer in model.get("layers", [])]
    water = line(model.get("waterTable", -1e9))(middle)

    def material_at(height):
        index = np.zeros(np.shape(height), int)
        for k, layer in enumerate(model.get("layers", [])):
            index[height < line(layer["top"])(middle)] = k + 1
        return index

    depth = line(model["ground"])(middle) - base
    heights = base + np.outer((np.arange(STRIPS) + 0.5) / STRIPS, depth)
    dry, wet = (np.array([m.get(name, m["unitWeight"]) for m in materials]) for name in ("unitWeight", "saturatedUnitWeight"))
    strips = np.where(heights < water, wet[material_at(heights)], dry[material_at(heights)]) * depth * width / STRIPS
    weight, push = strips.sum(0), model.get("seismicCoefficient", 0) * strips
    pressure = 9.81 * np.maximum(water - base, 0) + model["material"].get("porePressureRatio", 0) * weight / width
    envelopes, at_base = [envelope(m) for m in materials], material_at(base)
    procedure = model["procedure"]
    shape = np.sin(np.pi * (x - x[0]) / (x[-1] - x[0])) if procedure == "gle" else np.ones_like(x)

    def residuals(unknowns):
        normal, factor, ratio = unknowns[:-2] * weight.mean(), unknowns[-2], unknowns[-1]
        shear = np.choose(at_base, [strength(normal / length - pressure) for strength in envelopes]) * length / factor
        right, up = normal * sine - shear * cosine, normal * cosine + shear * sine
        thrust = np.concatenate([[0], np.cumsum(right + push.sum(0))])
        vertical = (up - weight + np.diff(ratio * shape * thrust)) / weight.mean()
        moment = np.sum((middle - center[0]) * (up - weight) - (base - center[1]) * right) - np.sum((heights - center[1]) * push)
        force, moment = thrust[-1] / weight.sum(), moment / (weight.sum() * (x[-1] - x[0]))
        return np.concatenate([vertical, {"bishop": [moment, ratio], "janbu": [force, ratio]}.get(procedure, [force, moment])])

    found = optimize.root(residuals, np.concatenate([weight * cosine / weight.mean(), [2, (y[0] - y[-1]) / (x[-1] - x[0])]]))
    assert np.abs(found.fun).max() < 1e-6, found.message
    return found.x[-2:].tolist()


json.dump([solve(*job) for job in json.load(sys.stdin)], sys.stdout)
