"""What all sections of `farm.yml` have in common."""

from collections import Counter
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator

from bladewatch._errors import suggestion
from bladewatch._project import read_seed


def listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def repeated_names(names: list[str]) -> str:
    return ", ".join(name for name, count in Counter(names).items() if count > 1)


def _category(name: str) -> str:
    known = [row["category"] for row in read_seed("event_categories")]
    if name not in known:
        raise ValueError(f'unknown category "{name}". {suggestion(name, known)}')
    return name


Category = Annotated[str, AfterValidator(_category)]
Names = Annotated[list[str], BeforeValidator(listed)]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        """Refuse unknown keys, and read a key with no value as absent."""
        if not isinstance(given, dict):
            return given
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given:
            if key not in known:
                raise ValueError(f'unknown key "{key}". {suggestion(str(key), known)}')
        return {key: value for key, value in given.items() if value is not None}
