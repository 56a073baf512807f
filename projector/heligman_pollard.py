"""The third law of Heligman and Pollard (1980), as Eustat (2017) uses it to graduate a life table."""

from dataclasses import dataclass

import numpy as np

from .axes import Array

STARTS = np.array([[4e-4, 0.02, 0.11, 2e-4, 8, 23, 3e-5, 1.07, 1.08], [2e-3, 0.02, 0.11, 5e-4, 8, 23, 1e-4, 1.09, 1]])
"""With few deaths the loss has several minima, so the fit starts from a low and from a high mortality."""
LOWEST = np.array([1e-7, 1e-7, 0.01, 1e-8, 1, 15, 1e-9, 1.0001, 0.5])
HIGHEST = np.array([0.5, 2, 1, 0.05, 50, 50, 0.05, 2, 2.5])
"""Wide enough for any human table, and narrow enough that each term keeps its meaning."""
COMPLEX_STEP = 1e-30
MAX_STEPS = 5000


@dataclass(frozen=True)
class HeligmanPollard:
    """`qx = A^((x + B)^C) + D·exp(−E·(ln x − ln F)²) + G·H^(x^K) / (1 + G·H^(x^K))`, with no hump at age 0."""

    parameters: Array
    """A to H, then K."""
    is_converged: bool = True

    def qx(self, ages: np.ndarray) -> Array:
        return np.minimum(_law(self.parameters, ages), 1)


def fit_heligman_pollard(qx: Array) -> HeligmanPollard:
    """Fit `qx` `(age)`, from age 0, on errors relative to the fitted curve `f`, by minimising `Σ qx/f + ln f`.

    Relative to the observations, an age with no deaths could not count, and ages with few would pull the curve down.
    """
    from scipy.optimize import minimize  # Slow to import, and only this model needs it.

    ages = np.arange(len(qx))
    constant = 1 + np.log(np.where(qx > 0, qx, 1))

    def loss_and_gradient(free: Array) -> tuple[float, Array]:
        # An imaginary step in each parameter gives its derivative, with no rounding error.
        curves = _law(_parameters(free[:, None] + 1j * COMPLEX_STEP * np.eye(len(free)))[..., None], ages)
        losses = (qx / curves + np.log(curves) - constant).mean(axis=-1)
        return losses[0].real, losses.imag / COMPLEX_STEP

    bounds = list(zip(_free(LOWEST), _free(HIGHEST), strict=True))
    options = {"maxiter": MAX_STEPS, "ftol": 1e-14}
    fits = [
        minimize(loss_and_gradient, _free(start), jac=True, method="SLSQP", bounds=bounds, options=options)
        for start in STARTS
    ]
    best = min(fits, key=lambda fit: fit.fun)
    return HeligmanPollard(_parameters(best.x), bool(best.success))


def _law(parameters: np.ndarray, ages: np.ndarray) -> np.ndarray:
    a, b, c, d, e, f, g, h, k = parameters
    adult = np.maximum(ages, 1)
    hump = (ages > 0) * d * np.exp(-e * np.log(adult / f) ** 2)
    return a ** ((ages + b) ** c) + hump + 1 / (1 + np.exp(-np.log(g) - (ages > 0) * adult**k * np.log(h)))


def _free(parameters: Array) -> Array:
    """Logarithms, and for H that of its rate of growth, put the parameters on one scale."""
    return np.log([*parameters[:7], np.log(parameters[7]), parameters[8]])


def _parameters(free: np.ndarray) -> np.ndarray:
    parameters = np.exp(free)
    parameters[7] = np.exp(parameters[7])
    return parameters
