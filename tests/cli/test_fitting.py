"""The scripts that fit constants find them all, and their fits have the closed forms."""

import sys
import unittest

import numpy as np

from support import ROOT, needs

sys.path.append(str(ROOT / "scripts"))


class Fitting(unittest.TestCase):
    def test_every_marked_constant_is_found_however_it_is_written(self):
        from constants import marked_constants, marked_in
        self.assertEqual(marked_in('fitted("a", 1e-4); fitted(\n"b",\n15\'000); fitted("c", -.5)'),
                         {"a": 1e-4, "b": 15000, "c": -0.5})
        self.assertRaises(ValueError, marked_in, 'fitted("a", 2 * kOther)')
        users = [path.read_text() for path in ROOT.glob("lib/*/*/*.[ch]pp")
                 if path.stem != "fitted"]
        self.assertEqual(len(marked_constants(ROOT)), "".join(users).count("fitted("))

    @needs("sklearn")
    def test_a_logistic_fit_to_two_groups_gives_their_log_odds(self):
        from fitting import logistic_fit
        fractions = np.array([0.2, 0.9])
        weights = logistic_fit(np.eye(2), fractions, np.array([10, 30]), ridge=1e-9)
        np.testing.assert_allclose(weights, np.log(fractions / (1 - fractions)), atol=1e-5)

    @needs("sklearn")
    def test_the_ridge_balances_the_gradient(self):
        from fitting import logistic_fit
        pick = np.random.default_rng(1)
        x, y = pick.normal(size=(50, 3)), pick.random(50) < 0.5
        weights = logistic_fit(x, y, ridge=7)
        np.testing.assert_allclose(x.T @ (y - 1 / (1 + np.exp(-x @ weights))), 7 * weights,
                                   atol=1e-5)
