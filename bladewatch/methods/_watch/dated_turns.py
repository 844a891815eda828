"""Whether a change in power may have begun in a week that something else points to."""

from collections.abc import Sequence
from dataclasses import replace

from bladewatch.methods._watch.change_scan import POWER_VIEWS
from bladewatch.methods._watch.change_shapes import STEP_RISE_WEEKS, DatedChange, Shape, WeeklyFits

# In chi-square. A judgement: the best of some hundred steps and ramps beats the true one by up to
# this much by chance.
_MAX_SHORTFALL = 10
# A judgement: a step that explains less of what the best shape does is another event.
_MIN_SHARE = 0.5


def begun_in(
    week: int, change: DatedChange, fits: WeeklyFits, others: Sequence[Shape]
) -> DatedChange | None:
    """The change as a step in that week, if power fits that nearly as well as its own shape."""
    end = change.shape.end
    if not 0 < week <= change.alarm.week or (end is not None and week >= end):
        return None
    steps = [Shape(week, weeks, end) for weeks in STEP_RISE_WEEKS]
    # A shape that begins after the data explains nothing, which leaves what the others do.
    tried = [change.shape, Shape(fits.end), *steps]
    explained, _ = fits.explained({*change.signals, *POWER_VIEWS}, tried, others, fits.end)
    best, _, *as_steps = explained - explained[1]
    merit, step = max(zip(as_steps, steps, strict=True), key=lambda each: each[0])
    is_near = change.likely_starts[0] - 1 <= week <= change.likely_starts[1] + 1
    if not is_near and merit < max(best - _MAX_SHORTFALL, _MIN_SHARE * best):
        return None
    return replace(change, shape=step, likely_starts=(week, week))
