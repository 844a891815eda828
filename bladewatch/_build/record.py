"""`output/last_build.json`: how the latest build ended."""

import json
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from typing import Literal

from bladewatch._farm.folder import FarmFolder

# `not_published` is a run with no error that left out the last step, as `--select` may.
Status = Literal["running", "published", "failed", "not_published"]


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


@dataclass
class BuildRecord:
    build_id: str
    status: Status = "running"
    started_at: str = field(default_factory=_now)
    finished_at: str | None = None
    errors: list[dict[str, str]] = field(default_factory=list)
    failed_checks: list[dict[str, str]] = field(default_factory=list)

    @classmethod
    def read(cls, farm: FarmFolder) -> "BuildRecord | None":
        try:
            return cls(**json.loads(farm.last_build.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return None

    def write(self, farm: FarmFolder) -> None:
        draft = farm.last_build.with_suffix(".draft")
        draft.write_text(json.dumps(asdict(self), indent=2) + "\n", encoding="utf-8")
        draft.replace(farm.last_build)

    def finish(self, farm: FarmFolder, status: Status) -> None:
        self.status, self.finished_at = status, _now()
        self.write(farm)

    def fail(self, farm: FarmFolder, step: str, message: str) -> None:
        self.errors.append({"step": step, "message": message})
        self.finish(farm, "failed")
