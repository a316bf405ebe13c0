"""What a user would write instead of `evolve`: ETDRK4 on a Fourier grid, and SciPy's Radau on a Chebyshev grid.

It reads {"problem", "points", "values", "errors"} as JSON. For each error it searches for the cheapest grid and step that
come that near to the values, and prints the least processor time of one such run. The search is not timed.
"""
import json
import os
import sys
import time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from numpy.fft import irfft, rfft
from scipy.integrate import solve_ivp
from scipy.interpolate import barycentric_interpolate


def etdrk4(left, length, end, start, symbol, flux):
    """u_t = L u + flux·(u²)_x, by the scheme of Cox and Matthews, with its weights as means over circles."""

    def run(n, effort, points):
        steps = round(effort)
        h = end / steps
        k = 2 * np.pi / length * np.arange(n // 2 + 1)
        L = symbol(k)
        z = h * L[:, None] + np.exp(2j * np.pi * (np.arange(32) + 0.5) / 32)
        mean = lambda values: h * (values.mean(axis=1) if np.iscomplexobj(L) else values.mean(axis=1).real)
        ez, full, half = np.exp(z), np.exp(h * L), np.exp(h * L / 2)
        q = mean((np.exp(z / 2) - 1) / z)
        first = mean((ez * (4 - 3 * z + z * z) - 4 - z) / z**3)
        middle = 2 * mean((ez * (z - 2) + 2 + z) / z**3)
        last = mean((ez * (4 - z) - 4 - 3 * z - z * z) / z**3)
        g = 1j * flux * k
        g[-1] = 0
        q, first, middle, last = g * q, g * first, g * middle, g * last
        square = lambda v: rfft(irfft(v) ** 2)
        v = rfft(start(left + length * np.arange(n) / n))
        for _ in range(steps):
            nv, moved = square(v), half * v
            a = moved + q * nv
            na = square(a)
            nb = square(moved + q * na)
            nc = square(half * a + q * (2 * nb - nv))
            v = full * v + first * nv + middle * (na + nb) + last * nc
        v[1:-1] *= 2
        return (np.exp(1j * np.outer(points - left, k)) @ v).real / n

    return run, 16, 2**0.25, lambda effort: f"{round(effort)} steps"


def radau(end, start, viscosity, term, jacobian):
    """u_t = viscosity·u_xx + term on −1..1, whose ends keep their values. The Jacobian is exact."""

    def run(n, effort, points):
        x = np.cos(np.pi * np.arange(n + 1) / n)
        w = (-1.0) ** np.arange(n + 1) * np.r_[0.5, np.ones(n - 1), 0.5]
        D = np.outer(1 / w, w) / (x[:, None] - x + np.eye(n + 1))
        D -= np.diag(D.sum(axis=1))
        D1, D2 = D[1:-1], viscosity * (D @ D)[1:-1]
        u = start(x)

        def slope(_, inner):
            u[1:-1] = inner
            return D2 @ u + term(u, D1)

        def slopes(_, inner):
            u[1:-1] = inner
            return D2[:, 1:-1] + jacobian(u, D1)

        tolerance = max(1 / effort, 1e-13)
        solution = solve_ivp(slope, (0, end), u[1:-1].copy(), "Radau", jac=slopes, rtol=tolerance, atol=tolerance)
        u[1:-1] = solution.y[:, -1]
        return barycentric_interpolate(x, u, points)

    return run, 100, 10**0.25, lambda effort: f"tolerance {1 / effort:.0e}"


sech2 = lambda x: np.cosh(x) ** -2.0
PROBLEMS = {
    "kuramoto-sivashinsky": (
        etdrk4(0, 32 * np.pi, 30, lambda x: np.cos(x / 16) * (1 + np.sin(x / 16)), lambda k: k**2 - k**4, -0.5),
        512,
    ),
    "kdv": (etdrk4(-40, 80, 7, lambda x: 2 * sech2(x + 14) + sech2((x + 4) / 2) / 2, lambda k: 1j * k**3, -3), 768),
    "burgers-periodic": (
        etdrk4(-np.pi, 2 * np.pi, 1, lambda x: np.exp(-10 * np.sin(x / 2) ** 2), lambda k: -0.03 * k**2, -0.5),
        512,
    ),
    "allen-cahn": (
        radau(
            60,
            lambda x: 0.53 * x - 0.47 * np.sin(1.5 * np.pi * x),
            0.01,
            lambda u, _: (u - u * u * u)[1:-1],
            lambda u, _: np.diag(1 - 3 * u[1:-1] ** 2),
        ),
        128,
    ),
    "burgers": (
        radau(
            1,
            lambda x: -np.sin(np.pi * x),
            0.05,
            lambda u, D: -0.5 * (D @ (u * u)),
            lambda u, D: -D[:, 1:-1] * u[1:-1],
        ),
        192,
    ),
}

task = json.load(sys.stdin)
(run, effort, ratio, describe), finest = PROBLEMS[task["problem"]]
points, values = np.array(task["points"]), np.array(task["values"])
np.seterr(all="ignore")
error_of = lambda n, effort: np.abs(run(n, effort, points) - values).max()
results = []
for target in task["errors"]:
    while not error_of(finest, effort) <= target:
        effort *= ratio**4
        assert effort < 1e15 and (ratio > 1.5 or effort < 1e6), "the peer does not reach the error"
    for fall in (ratio**2, ratio):
        if error_of(finest, effort / fall) <= target:
            effort /= fall
    n = finest
    for smaller in (size for size in (640, 512, 384, 320, 256, 192, 160, 128, 96, 80, 64, 48, 40, 32) if size < finest):
        if not error_of(smaller, effort) <= target:
            break
        n = smaller
    times = []
    while len(times) < 5 and sum(times) < 2:
        before = time.process_time()
        error = error_of(n, effort)
        times.append(time.process_time() - before)
    results.append({"seconds": min(times), "error": error, "setting": f"{n} points, {describe(effort)}"})
print(json.dumps(results))
