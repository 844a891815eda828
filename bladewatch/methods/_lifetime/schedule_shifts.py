"""Steps in the curves that a controller sets: speed and pitch against power."""

from collections.abc import Mapping

import numpy as np

from bladewatch.methods._watch.change_shapes import STEP_RISE_WEEKS, Measurement, Shape, WeeklyFits

# A judgement: every week of a life is tried on several signals, so the limit is far beyond chance.
# `benchmarks/lifetime/lifetimes.py fleet` counts what it finds.
_LIMIT_SIGMAS = 6
# Judgements: a level needs a few weeks between steps, and no controller is updated more often.
_EDGE_WEEKS, _MAX_SHIFTS = 3, 50


def find_schedule_shifts(
    fits: WeeklyFits, least: Mapping[str, float]
) -> dict[Shape, dict[str, Measurement]]:
    """Each shift, in order of time, with the signals that moved.

    Steps are added one by one, the best first, for as long as a signal moves by six standard errors
    and by the `least` that matters for it.
    """
    shapes: list[Shape] = []

    def moved(shape: Shape) -> dict[str, Measurement]:
        others = [each for each in shapes if each != shape]
        found = {name: fits.measure(name, shape, others) for name in least}
        return {
            name: each
            for name, each in found.items()
            if each and abs(each.size) > max(_LIMIT_SIGMAS * each.error, least[name])
        }

    while len(shapes) < _MAX_SHIFTS:
        tried = [
            Shape(start, weeks)
            for start in range(_EDGE_WEEKS, fits.end - _EDGE_WEEKS + 1)
            for weeks in STEP_RISE_WEEKS
            if all(abs(start - each.start) > _EDGE_WEEKS for each in shapes)
        ]
        if not tried:
            break
        merit, _ = fits.explained(least, tried, shapes, fits.end)
        if not moved(best := tried[int(np.argmax(merit))]):
            break
        shapes.append(best)
    return {s: found for s in sorted(shapes, key=lambda each: each.start) if (found := moved(s))}
