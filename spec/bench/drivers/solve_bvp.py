"""SciPy's solve_bvp on the problems of boundary.bench.ts. It prints, for each, its status, nodes, seconds and one value."""

import json
import time

import numpy as np
from scipy.integrate import solve_bvp


def dirichlet(a, b):
    return lambda left, right: np.array([left[0] - a, right[0] - b])


def second_order(f):
    return lambda x, y: np.vstack([y[1], f(x, y[0], y[1])])


# name: the field, the conditions, the interval, the start, further options, and the value that is compared
PROBLEMS = {
    "bratu-lower": (second_order(lambda x, u, v: -np.exp(u)), dirichlet(0, 0), (0, 1), lambda x: [0 * x, 0 * x], {}, lambda s: s.sol(0.5)[0]),
    "bratu-upper": (second_order(lambda x, u, v: -np.exp(u)), dirichlet(0, 0), (0, 1), lambda x: [16 * x * (1 - x), 16 - 32 * x], {}, lambda s: s.sol(0.5)[0]),
    "troesch": (second_order(lambda x, y, v: 10 * np.sinh(10 * y)), dirichlet(0, 1), (0, 1), lambda x: [0 * x, 0 * x], {}, lambda s: s.sol(0.9)[0]),
    "blasius": (
        lambda x, f: np.vstack([f[1], f[2], -f[0] * f[2] / 2]),
        lambda left, right: np.array([left[0], left[1], right[1] - 1]),
        (0, 10), lambda x: [x * x / 20, x / 10, 0 * x + 0.1], {}, lambda s: s.sol(5)[0],
    ),
    "carrier": (
        second_order(lambda x, y, v: 100 * (1 - y * y - 2 * (1 - x * x) * y)),
        dirichlet(0, 0), (-1, 1), lambda x: [x * x - 2, 2 * x], {}, lambda s: s.sol(0)[0],
    ),
    "shock": (second_order(lambda x, y, v: 100 * (y - y * v)), dirichlet(-1, 1.5), (0, 1), lambda x: [2.5 * x - 1, 0 * x + 2.5], {}, lambda s: s.sol(0.25)[0]),
    "lane-emden": (
        second_order(lambda x, y, v: -(y**5)),
        lambda left, right: np.array([left[1], right[0] - np.sqrt(3) / 2]),
        (0, 1), lambda x: [0 * x + 1, 0 * x], {"S": np.array([[0, 0], [0, -2.0]])}, lambda s: s.sol(0)[0],
    ),
    "mathieu": (
        lambda x, y, p: np.vstack([y[1], (10 * np.cos(2 * x) - p[0]) * y[0]]),
        lambda left, right, p: np.array([left[1], right[1], left[0] - 1]),
        (0, np.pi), lambda x: [np.cos(4 * x), -4 * np.sin(4 * x)], {"p": [15]}, lambda s: s.sol(1)[0],
    ),
}

results = {}
for name, (field, conditions, ends, start, options, value) in PROBLEMS.items():
    x, times = np.linspace(*ends, 20), []
    for _ in range(3):
        before = time.process_time()
        with np.errstate(all="ignore"):
            solution = solve_bvp(field, conditions, x, np.array(start(x)), tol=1e-8, max_nodes=100_000, **options)
        times.append(time.process_time() - before)
    results[name] = {"converged": bool(solution.success), "nodes": len(solution.x), "seconds": sorted(times)[1], "value": float(value(solution))}
print(json.dumps(results))
