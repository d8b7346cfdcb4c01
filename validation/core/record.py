"""The base of all that is stored as JSON."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, model_serializer


def added_later(default: Any = None) -> Any:
    """A key that older documents lack. Unless it was set it is left out, so that they are written back unchanged."""
    return Field(default, json_schema_extra={"added_later": True})


class Record(BaseModel):
    """Data that is stored as JSON, and never changed."""

    model_config = ConfigDict(frozen=True, defer_build=True)  # a run uses few of the records

    @model_serializer(mode="wrap")
    def _without_unset_later_keys(self, serialize: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        fields = type(self).model_fields
        unset = [name for name in fields.keys() - self.model_fields_set if fields[name].json_schema_extra]
        return {name: value for name, value in serialize(self).items() if name not in unset}

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_json(self) -> str:
        return self.model_dump_json(indent=2, ensure_ascii=True)
