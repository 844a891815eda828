"""The sum of single effects, against the closed form for one."""

import numpy as np
import pytest
from scipy import stats

from bladewatch.methods._weekly.jumps import SingleEffect, find_jumps


def test_one_effect_has_the_exact_posterior():
    random = np.random.default_rng(1)
    shapes = np.triu(np.ones((12, 12)))[1:]
    values = 1.2 * shapes[6] + random.normal(size=12)
    chances, sizes = np.full(11, 0.02), np.full(11, 2.0)
    effect = SingleEffect(slice(0, 11), chances, sizes)
    find_jumps(values, shapes, [effect])

    covariances = [np.eye(12) + 4 * np.outer(shape, shape) for shape in (*shapes, np.zeros(12))]
    odds = np.r_[chances, 0.78] * [
        stats.multivariate_normal(cov=c).pdf(values) for c in covariances
    ]
    assert effect.probabilities == pytest.approx((odds / odds.sum())[:-1])
    assert effect.means[6] == pytest.approx(4 * shapes[6] @ np.linalg.solve(covariances[6], values))
