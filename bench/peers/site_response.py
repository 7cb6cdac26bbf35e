"""Equivalent-linear response of gravel layers to an outcrop motion, by propagator matrices for displacement and stress."""
import json
import sys

import numpy as np

site = json.load(sys.stdin)
size = 2**14
record = np.fft.rfft(site["accelerations"], size)
omega = 2 * np.pi * np.fft.rfftfreq(size, site["dt"])
omega[0] = 1e-4
rows = [(l["thickness"] / l["sublayers"], l["density"], l["vs"]) for l in site["layers"] for _ in range(l["sublayers"])]


def complex_modulus(modulus, damping):
    return modulus * (1 - 2 * damping**2 + 2j * damping * np.sqrt(1 - damping**2))


def propagate(u, stress, modulus, density, distance):
    k = omega * np.sqrt(density / modulus)
    cos, sin = np.cos(k * distance), np.sin(k * distance)
    return cos * u + sin * stress / (k * modulus), cos * stress - k * modulus * sin * u


peaks = np.full(len(rows), 1e-9)
for _ in range(60):
    u, stress, strains = 1.0, 0.0, []
    for (thickness, density, vs), percent in zip(rows, 65 * peaks):
        ratio = 1 / (1 + 16 * percent * (1.2 + 10 ** (-20 * percent)))
        modulus = complex_modulus(density * vs**2 * ratio, 0.008 + 0.18 * (1 + 0.15 * percent**-0.9) ** -0.75)
        u, stress = propagate(u, stress, modulus, density, thickness / 2)
        strains.append(stress / modulus)
        u, stress = propagate(u, stress, modulus, density, thickness / 2)
    rock = site["halfSpace"]
    impedance = np.sqrt(rock["density"] * complex_modulus(rock["density"] * rock["vs"] ** 2, rock["damping"]))
    surface = record / (u + stress / (1j * omega * impedance))
    peaks = np.array([np.abs(np.fft.irfft(-strain * surface / omega**2)).max() for strain in strains])

json.dump({"surface": np.fft.irfft(surface).tolist(), "peakStrains": peaks.tolist()}, sys.stdout)
