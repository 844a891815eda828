"""What one check found, before the kind of work is taken into account."""

from dataclasses import dataclass

# What is worth a verdict: the effects sought are 1 to 3 points.
MIN_POINTS = 1.0
# benchmarks/studies/study_checks.py: some hundred windows are searched, and real scatter has long
# tails.
LIMIT_ERRORS = 4


@dataclass(frozen=True)
class Finding:
    """`is_foreign` marks a failure that no work on the turbine could account for."""

    status: str
    message: str
    measured: float | None = None
    allowed: float | None = None
    suspect: str | None = None
    is_foreign: bool = False


def skip(reason: str) -> Finding:
    return Finding("skipped", reason)
