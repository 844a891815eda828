"""The sources of a farm and the columns of each, from the `signals` seed."""

from dataclasses import dataclass
from functools import cache
from math import inf

from bladewatch._project import read_seed


@dataclass(frozen=True)
class Signal:
    name: str
    # text, number, time, switch (on or off), or shape, which only says how to read the others
    type: str
    unit: str
    is_required: bool
    # What is plausible. For kW, in multiples of rated power.
    minimum: float = -inf
    maximum: float = inf


@cache
def sources() -> dict[str, dict[str, Signal]]:
    """Each source's signals by name. Turbines come first, since the others refer to them."""
    found: dict[str, dict[str, Signal]] = {}
    for row in read_seed("signals"):
        limits = float(row["minimum"] or -inf), float(row["maximum"] or inf)
        is_required = row["is_required"] == "true"
        signal = Signal(row["name"], row["type"], row["unit"], is_required, *limits)
        found.setdefault(row["source"], {})[signal.name] = signal
    return found
