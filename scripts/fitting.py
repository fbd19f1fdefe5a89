"""How Wend's constants are fitted: by ridge regression, judged with each region left out."""

import warnings
from typing import Any, Callable, Sequence, TypeVar

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression, Ridge

Sample = TypeVar("Sample")


def logistic_fit(x: Any, y: Any, counts: Any = 1, ridge: float = 3) -> Any:
    """Each row of x counts so many times, and y may be a fraction. Raises unless it converges."""
    # A row stands for one success and one failure, weighted by their fractions.
    weights = np.r_[counts * y, counts * (1 - np.asarray(y, float))]
    used = weights > 0
    model = LogisticRegression(C=1 / ridge, fit_intercept=False, solver="newton-cholesky", tol=1e-8)
    with warnings.catch_warnings():
        warnings.simplefilter("error", ConvergenceWarning)
        model.fit(np.r_[x, x][used], np.repeat([1, 0], len(x))[used], weights[used])
    return model.coef_[0]


def slopes_and_errors(moves: Any, gains: Any, ridge: float = 4) -> tuple[Any, Any]:
    """What each column of moves adds to the gains, and the standard error of that."""
    slopes = Ridge(alpha=ridge, fit_intercept=False).fit(moves, gains).coef_
    spread = np.linalg.inv(moves.T @ moves + ridge * np.eye(moves.shape[1]))
    return slopes, gains.std() * np.sqrt(np.diag(spread))


def fits_without_each(samples: Sequence[Sample], fit: Callable[[list[Sample]], Any]) -> list[Any]:
    """For each region's sample, the fit to all the others."""
    return [fit([*samples[:i], *samples[i + 1:]]) for i in range(len(samples))]
