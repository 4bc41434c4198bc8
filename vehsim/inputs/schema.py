"""The JSON Schema of a file, which is looser than that of the finished table."""

from typing import Any

from vehsim.inputs.table import REMOVED, Table

_BASE = {
    "type": "string",
    "description": "A file whose keys are loaded first. The path is relative to this file.",
}


def file_schema(table: type[Table]) -> dict[str, Any]:
    schema = table.model_json_schema()
    for definition in (schema, *schema["$defs"].values()):
        # Any key may come from a base, even from that of an outer table, so none is required.
        definition.pop("required", None)
        definition["additionalProperties"] = {"const": REMOVED}  # of a base of another type
        properties = definition["properties"]
        definition["properties"] = {"base": _BASE} | {
            name: _removable(entry) for name, entry in properties.items()
        }
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _removable(entry: dict[str, Any]) -> dict[str, Any]:
    """TOML has no null: the empty string takes its place."""
    notes: dict[str, Any] = {
        name: entry.pop(name) for name in ("description", "examples", "usual") if name in entry
    }
    if (default := entry.pop("default", None)) not in (None, {}):
        notes["default"] = default
    entry.pop("title", None)
    options = [option for option in entry.get("anyOf", [entry]) if option != {"type": "null"}]
    return {**notes, "anyOf": [*options, {"const": REMOVED}]}
