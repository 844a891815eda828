"""A regression held sector by sector gives what its full matrix gives."""

import numpy as np
import pytest

from bladewatch.methods._statistics.splines import NO_KNOTS, TermsByDirection, hats, products


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("lowest_deg, highest_deg", [(-360, 720), (200, 215)])
def test_terms_by_direction_are_the_full_matrix(seed, lowest_deg, highest_deg):
    rng = np.random.default_rng(seed)
    direction = np.r_[rng.uniform(lowest_deg, highest_deg, 300), 0, 30, 360, -1e-15]
    rows = len(direction)
    parts = [(rng.normal(size=(rows, rng.integers(1, 4))), knots) for knots in (36, NO_KNOTS, 12)]
    full = np.hstack(
        [
            inputs if knots == NO_KNOTS else products(hats(direction / 360 * knots, knots), inputs)
            for inputs, knots in parts
        ]
    )
    weight, group = rng.uniform(size=rows), rng.integers(0, 6, rows)
    coefficients = rng.normal(size=full.shape[1])

    terms = TermsByDirection(direction, parts)

    close = {"abs": 1e-10}
    assert terms @ coefficients == pytest.approx(full @ coefficients, **close)
    assert terms.gram(weight) == pytest.approx(full.T * weight @ full, **close)
    assert terms.sums(weight) == pytest.approx(weight @ full, **close)
    by_group = (group == np.arange(7)[:, None]) * weight @ full
    assert terms.sums_by(group, 7, weight) == pytest.approx(by_group, **close)
