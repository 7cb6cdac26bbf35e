"""Writes reference.json: tails, densities and moments by mpmath at 400 digits, from the textbook formulas."""
import json
import pathlib

from mpmath import betainc, diff, exp, gammainc, inf, log, log10, mp, mpf, ncdf

mp.dps = 400
m = mpf


def gamma_cdf(shape, x):
    return gammainc(shape, 0, x, regularized=True) if x < shape else 1 - gammainc(shape, x, inf, regularized=True)


def pearson3(mean, sd, skew):
    shape, scale = 4 / m(skew) ** 2, m(sd) * skew / 2
    below = lambda x: gamma_cdf(shape, (x - mean) / scale + shape)
    return below if skew > 0 else lambda x: 1 - below(x)


def truncated(cdf, low, high):
    top = 1 if high is None else cdf(m(high))
    return lambda x: (cdf(x) - cdf(m(low))) / (top - cdf(m(low)))


gev = lambda shape: lambda x: exp(-((1 + shape * (x - 10) / 2) ** (-1 / m(shape))))
CASES = [
    ({"type": "normal", "mean": 0, "sd": 1}, ncdf, [-37, -20, -10, -8.5, -3, -0.25, 0, 1, 8, 37]),
    ({"type": "lognormal", "mu": 1, "sigma": 0.5}, lambda x: ncdf((log(x) - 1) * 2), [1e-7, 0.1, 3, 100, 1e8]),
    ({"type": "gumbel", "location": 5, "scale": 2}, lambda x: exp(-exp(-(x - 5) / 2)), [-8, 0, 5, 20, 100, 1300]),
    ({"type": "gumbel-min", "location": 5, "scale": 2}, lambda x: 1 - exp(-exp((x - 5) / 2)), [-1300, -50, 5, 9, 18]),
    ({"type": "gamma", "shape": 2, "scale": 2}, lambda x: gamma_cdf(2, x / 2), [1e-140, 1e-3, 4, 161, 1300]),
    ({"type": "gamma", "shape": 0.125, "rate": 1}, lambda x: gamma_cdf(0.125, x), [1e-200, 1e-8, 0.5, 3, 600]),
    ({"type": "gamma", "shape": 2500, "scale": 1}, lambda x: gamma_cdf(2500, x), [1150, 2400, 2500, 2700, 4700]),
    ({"type": "weibull", "shape": 3.5, "scale": 4}, lambda x: 1 - exp(-((x / 4) ** 3.5)), [1e-80, 0.5, 4, 9, 25]),
    ({"type": "exponential", "rate": 2}, lambda x: 1 - exp(-2 * x), [1e-290, 1e-9, 0.5, 20, 340]),
    ({"type": "uniform", "min": 0, "max": 8}, lambda x: x / 8, [1e-200, 1, 7.5]),
    ({"type": "gev", "location": 10, "scale": 2, "shape": 0.25}, gev(0.25), [3.75, 8, 10, 50, 1e70]),
    ({"type": "gev", "location": 10, "scale": 2, "shape": -0.25}, gev(-0.25), [-22, 4, 10, 17.5]),
    ({"type": "beta", "alpha": 2, "beta": 5}, lambda x: betainc(2, 5, 0, x, regularized=True), [1e-140, 0.01, 0.3, 0.999]),
    ({"type": "beta", "alpha": 0.5, "beta": 300}, lambda x: betainc(0.5, 300, 0, x, regularized=True), [1e-200, 1e-3, 0.1, 0.875]),
    ({"type": "triangular", "min": 0, "mode": 1, "max": 4}, lambda x: x * x / 4 if x < 1 else 1 - (4 - x) ** 2 / 12, [1e-140, 0.5, 2, 3.96875]),
    ({"type": "pearson3", "mean": 50, "sd": 8, "skew": 0.5}, pearson3(50, 8, 0.5), [19, 40, 50, 120, 1300]),
    ({"type": "pearson3", "mean": 50, "sd": 8, "skew": -1}, pearson3(50, 8, -1), [-2500, 0, 50, 65]),
    ({"type": "log-pearson3", "logMean": 2, "logSd": 0.25, "logSkew": 0.5}, lambda x: pearson3(2, 0.25, 0.5)(log10(x)), [15, 100, 1e3, 1e30]),
    ({"type": "normal", "mean": 0, "sd": 1, "truncate": [-1, 2]}, truncated(ncdf, -1, 2), [-0.875, 0, 1.875]),
    ({"type": "normal", "mean": 0, "sd": 1, "truncate": [12, None]}, truncated(ncdf, 12, None), [12.015625, 13, 30]),
    ({"type": "exponential", "rate": 2, "truncate": [0, 1]}, truncated(lambda x: 1 - exp(-2 * x), 0, 1), [1e-200, 0.5, 0.96875]),
    ({"type": "gamma", "shape": 3, "scale": 1, "truncate": [1, None]}, truncated(lambda x: gamma_cdf(3, x), 1, None), [1.125, 4, 600]),
]

rows = []
for spec, cdf, points in CASES:
    values = [[x, float(cdf(m(x))), float(1 - cdf(m(x))), float(diff(cdf, m(x), h=m(x or 1) * m(10) ** -30))] for x in points]
    rows.append({"spec": spec, "points": values})
pathlib.Path(__file__).with_name("reference.json").write_text(json.dumps(rows))
