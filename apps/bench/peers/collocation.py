"""The growth rate of a locked state under delays, by dense Chebyshev collocation of the past.

Takes PROBLEM [DEGREE]. Prints the verdict, the rate and the degree as JSON. By default the degree is the least
that follows e^(λθ) to 1% for every λ that could be an unstable root.
"""

import json
import math
import sys

import numpy as np

with open(sys.argv[1], "rb") as file:
    size, arcs, coupling, _ = np.fromfile(file, float, 4)
    size, arcs = int(size), int(arcs)
    frequencies, lags, phases = np.fromfile(file, float, 3 * size).reshape(3, size)
    weights = np.fromfile(file, float, arcs)
    rows = np.repeat(np.arange(size), np.diff(np.fromfile(file, np.int32, size + 1)))
    columns = np.fromfile(file, np.int32, arcs)
    delays = np.fromfile(file, float, arcs)

slopes = coupling * weights * np.cos(phases[columns] - phases[rows] - frequencies[0] * delays - lags[rows])
span = delays.max()
turn = 2 * np.bincount(rows, abs(slopes)).max() * span
degree = 1
while 2 * (turn / 4) ** (degree + 1) / math.factorial(degree + 1) > 0.01:
    degree += 1
if len(sys.argv) > 2:
    degree = int(sys.argv[2])

# Trefethen (2000), "Spectral Methods in MATLAB", chapter 6.
points = np.cos(np.pi * np.arange(degree + 1) / degree)
signs = np.r_[2, np.ones(degree - 1), 2] * (-1) ** np.arange(degree + 1)
derivative = np.outer(signs, 1 / signs) / (points[:, None] - points + np.eye(degree + 1))
derivative -= np.diag(derivative.sum(axis=1))
chebyshev = lambda x: np.cos(np.outer(np.arccos(x), np.arange(degree + 1)))
lagrange = chebyshev(1 - 2 * delays / span) @ np.linalg.inv(chebyshev(points))

generator = np.kron(2 / span * derivative, np.eye(size))
generator[:size] = 0
generator[rows[:, None], columns[:, None] + size * np.arange(degree + 1)] = slopes[:, None] * lagrange
generator[np.diag_indices(size)] -= np.bincount(rows, slopes)

roots = np.linalg.eigvals(generator)
rate = np.delete(roots, abs(roots).argmin()).real.max()
print(json.dumps({"verdict": "stable" if rate < 0 else "unstable", "growthRate": rate, "degree": degree}))
