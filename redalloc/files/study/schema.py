"""The JSON Schema of the study file, generated from the models that read it."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from redalloc.files.study.descriptions import DESCRIPTIONS
from redalloc.files.study.fields import NAME_SCHEMA, Schema, number_schema, shared
from redalloc.files.study.gates import GATE_WORDS
from redalloc.files.study.laws import OPTIONAL, parameter_kind
from redalloc.files.study.scalars import POSITIVE_TIME, TIME, Kind
from redalloc.files.study.spec import StudySpec
from redalloc.model.distributions import FORMS


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def encode_default(self, default: Any) -> Any:
        """Give an uncertain number's default as the plain number."""
        return super().encode_default(getattr(default, "value", default))


def study_schema() -> Schema:
    schema = StudySpec.model_json_schema(schema_generator=_Generator)
    for model, section in {"StudySpec": schema, **schema["$defs"]}.items():
        for key, entry in section["properties"].items():
            entry["description"] = DESCRIPTIONS[model][key]
    buffer = _record({"buffer": NAME_SCHEMA, "of": shared("Structure")})
    schema["$defs"] |= {
        "Duration": {"anyOf": [number_schema(TIME), *_distributions(uncertain=True)]},
        "Uncertain": {"anyOf": _distributions(uncertain=False)},
        "CertainDuration": {"anyOf": [number_schema(TIME), shared("Uncertain")]},
        "Intervals": _times(POSITIVE_TIME),
        "Holds": _times(TIME),
        "Structure": _gate("structure", "Structure", buffer),
        "BackedUp": _gate("structure", "BackedUp"),
        "Gate": _gate("fault_tree", "Gate"),
    }
    head = {"$schema": _Generator.schema_dialect, "title": "redalloc study"}
    return _linked(head | schema | head | {"required": ["mission", "blocks"]})


def _record(properties: dict[str, Schema], optional: tuple[str, ...] = ()) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "required": [name for name in properties if name not in optional],
        "additionalProperties": False,
    }


def _list_of(items: Schema) -> Schema:
    return {"type": "array", "items": items, "minItems": 1}


def _distributions(uncertain: bool) -> list[Schema]:
    def parameter(family: str, name: str) -> Schema:
        plain = number_schema(parameter_kind(family, name, "time"))
        plain = plain if uncertain else {"type": plain["type"]}
        if name == "values":
            return _list_of(plain)
        if name == "rate":
            plain = {"type": plain["type"], "minimum": 0}
        return {"anyOf": [plain, shared("Uncertain")]} if uncertain else plain

    return [
        _record(
            {"distribution": {"const": family}}
            | {name: parameter(family, name) for name in (*form, *OPTIONAL.get(family, ()))},
            OPTIONAL.get(family, ()),
        )
        for family, forms in FORMS.items()
        for form in forms
    ]


def _times(kind: Kind) -> Schema:
    time = number_schema(kind)
    step = number_schema(POSITIVE_TIME)
    one = {"anyOf": [time, {"type": "null"}]}
    steps = {"min": time, "max": time, "step": step, "optional": {"type": "boolean"}}
    return {"anyOf": [one, _list_of(one), _record(steps, ("optional",))]}


def _gate(form: str, name: str, *others: Schema) -> Schema:
    inputs = _list_of(shared(name))
    gates = [_record({word: inputs}) for word in GATE_WORDS[form]]
    voting = _record({"at_least": {"type": "integer", "minimum": 1}, "of": inputs})
    return {"anyOf": [NAME_SCHEMA, *gates, voting, *others]}


def _linked(schema: Any) -> Any:
    """Turn each stand-in into a reference, which pydantic would have refused as unknown."""
    if isinstance(schema, list):
        return [_linked(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    linked = {key: _linked(value) for key, value in schema.items() if key != "$shared"}
    return {"$ref": f"#/$defs/{schema['$shared']}", **linked} if "$shared" in schema else linked
