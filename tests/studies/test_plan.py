import numpy as np
import pytest
from scipy import stats
from typer.testing import CliRunner

from bladewatch._cli import app
from bladewatch.methods import pairs_needed, spread_between_pairs, trial_power


def plan(arguments):
    return CliRunner().invoke(app, ["plan", *arguments.split()])


@pytest.mark.parametrize(
    ("flag", "answer"),
    [("", "10 pairs (one-sided test at 5 %)"), ("--two-sided", "12 pairs (two-sided test at 5 %)")],
)
def test_the_trial_of_maniaci(flag, answer):
    assert plan(f"--effect 3 --spread 2.83 --power 0.9 {flag}").output.startswith(answer)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--effect 3", "either --spread"),
        ("--effect 0 --spread 2", "--effect"),
        ("--effect nan --spread 2", "--effect"),
        ("--effect 3 --spread -1", "--spread"),
        ("--effect 3 --spread 2 --power 90", "such as 0.9"),
        ("--effect 1e-9 --spread 2", "No number of pairs"),
        ("--spread 2", "give --effect"),
        ("--toggle", "needs a built farm"),
        ("--effect 3 --spread 2 --minutes 50", "go with --toggle"),
        ("--toggle farm --schedule plan.csv", "go together"),
        ("--effect 3 no-such-farm", "no results yet"),
    ],
)
def test_a_plan_that_cannot_be_made_says_why(arguments, words):
    done = plan(arguments)
    assert done.exit_code == 1
    assert words in done.output


@pytest.mark.parametrize("two_sided", [False, True])
def test_power_is_the_share_of_simulated_trials_that_find_the_effect(two_sided):
    trials = np.random.default_rng(0).normal(-1, 2, (40_000, 7))
    tested = stats.ttest_1samp(trials, 0, axis=1, alternative="two-sided" if two_sided else "less")
    found = trial_power(-1, 2, 7, two_sided=two_sided)
    assert found == pytest.approx(np.mean(tested.pvalue < 0.05), abs=0.007)


def test_a_huge_effect_still_needs_two_pairs():
    assert pairs_needed(50, 0.01, two_sided=True) == 2


def test_the_spread_allows_for_shared_turbines():
    assert spread_between_pairs({("C", "A"): 2, ("F", "D"): -2}) == pytest.approx(2.83, abs=0.005)
    errors = np.random.default_rng(0).normal(size=(4000, 5))
    variances = [
        spread_between_pairs({(t, c): own[t] - own[c] for t in (0, 1) for c in (2, 3, 4)}) ** 2
        for own in errors
    ]
    assert np.mean(variances) == pytest.approx(2, rel=0.04)
