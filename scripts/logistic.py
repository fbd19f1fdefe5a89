"""Logistic regression, for the scripts that fit weights."""

from typing import Any

import numpy as np


def logistic_fit(x: Any, y: Any, counts: Any = 1, ridge: float = 3) -> Any:
    """By Newton's method. Each row of x counts so many times, and y may be a share."""
    weights = np.zeros(x.shape[1])
    for _ in range(8):
        p = 1 / (1 + np.exp(-x @ weights))
        weights += np.linalg.solve((x.T * counts * p * (1 - p)) @ x + ridge * np.eye(len(weights)),
                                   x.T @ (counts * (y - p)) - ridge * weights)
    return weights
