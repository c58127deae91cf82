"""Newton's AC power flow in polar coordinates on SciPy's sparse LU. Takes CASE ORDERING REPEATS.

CASE is JSON, as readPowerCase gives it, with one slack bus and no DC lines. Prints JSON with the mean
seconds of a flow, after as many untimed ones, and with its iterations and angles.
"""

import json
import sys
import time

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix
from scipy.sparse.linalg import splu

TOLERANCE = 1e-10

source, ordering, repeats = sys.argv[1:]
with open(source) as file:
    case = json.load(file)
bus, branch, gen = (
    {key: np.array([row[key] for row in case[table]]) for key in case[table][0]}
    for table in ("buses", "branches", "generators")
)
base, size = case["baseMVA"], len(bus["number"])


def admittance_matrix(index):
    f, t, own = index[branch["from"]], index[branch["to"]], np.arange(size)
    series = 1 / (branch["resistance"] + 1j * branch["reactance"])
    tap = branch["ratio"] * np.exp(1j * branch["shift"])
    end = series + 0.5j * branch["charging"]
    shunt = (bus["conductance"] + 1j * bus["susceptance"]) / base
    values = np.r_[end / branch["ratio"] ** 2, end, -series / tap.conj(), -series / tap, shunt]
    return csr_matrix((values, (np.r_[f, t, f, t, own], np.r_[f, t, t, f, own])), (size, size))


def power_flow():
    index = np.zeros(bus["number"].max() + 1, int)
    index[bus["number"]] = np.arange(size)
    y = admittance_matrix(index)
    at = index[gen["bus"]]
    given = -(bus["load"] + 1j * bus["reactiveLoad"]) / base
    np.add.at(given, at, (gen["power"] + 1j * gen["reactivePower"]) / base)
    angles, voltages = bus["angle"].astype(float), bus["voltage"].astype(float)
    holds = bus["type"][at] != "PQ"
    voltages[at[holds]] = gen["voltage"][holds]
    free_angle, free_voltage = bus["type"] != "slack", np.ones(size, bool)
    free_voltage[at[holds]] = False

    # The Jacobian's pattern is laid out once, and each iteration only fills in its values.
    count = free_angle.sum()
    unknowns = count + free_voltage.sum()
    by_angle = np.where(free_angle, np.cumsum(free_angle) - 1, -1)
    by_voltage = np.where(free_voltage, count + np.cumsum(free_voltage) - 1, -1)
    i, j = np.repeat(np.arange(size), np.diff(y.indptr)), y.indices
    rows = np.r_[by_angle[i], by_angle[i], by_voltage[i], by_voltage[i]]
    columns = np.r_[by_angle[j], by_voltage[j], by_angle[j], by_voltage[j]]
    kept = np.flatnonzero((rows >= 0) & (columns >= 0))
    jacobian = csc_matrix((kept + 1.0, (rows[kept], columns[kept])), (unknowns, unknowns))
    places = jacobian.data.astype(int) - 1
    diagonal = np.flatnonzero(i == j)
    settings = {"permc_spec": ordering, "diag_pivot_thresh": 0.1, "panel_size": 1, "relax": 1}
    if ordering == "MMD_AT_PLUS_A":
        settings["options"] = {"SymmetricMode": True}

    for iterations in range(30):
        v = voltages * np.exp(1j * angles)
        power = v * (y @ v).conj()
        lack = np.r_[(given - power).real[free_angle], (given - power).imag[free_voltage]]
        if np.abs(lack).max() <= TOLERANCE:
            return angles, iterations
        terms = v[i] * (y.data * v[j]).conj()
        d_angle, d_voltage = -1j * terms, terms
        d_angle[diagonal] += 1j * power
        d_voltage[diagonal] += power
        jacobian.data = np.r_[d_angle.real, d_voltage.real, d_angle.imag, d_voltage.imag][places]
        step = splu(jacobian, **settings).solve(lack)
        angles[free_angle] += step[:count]
        voltages[free_voltage] *= 1 + step[count:]
    raise RuntimeError("the power flow did not converge")


for _ in range(2):
    began = time.perf_counter()
    for _ in range(int(repeats)):
        angles, iterations = power_flow()
    seconds = (time.perf_counter() - began) / int(repeats)
print(json.dumps({"seconds": seconds, "iterations": iterations, "angles": angles.tolist()}))
