"""Records that know their own digest and the rules that they use, from their fields alone.

A field that is added with a default changes no digest until it is set. Once it is set, it counts
as a rule, so no method takes it by mistake.
"""

import dataclasses
import hashlib
import json
from functools import cache, cached_property
from typing import Any, NamedTuple

from redalloc.model.distributions import Distribution
from redalloc.model.errors import Key
from redalloc.model.rules import Rule

_RULE = "rule"
_KEY = "key"
_DIGEST_BYTES = 20


def switches_on(rule: Rule, default: Any, key: str | None = None) -> Any:
    """Declare a field that brings a rule into play wherever it is not at its default.

    `key` is the study file's name for it, if that differs. "" points at the record as a whole.
    """
    return dataclasses.field(default=default, metadata={_RULE: rule, _KEY: key})


def parameter(default: Any) -> Any:
    """Declare a field that is no rule of its own: any method that meets it must honour it."""
    return dataclasses.field(default=default, metadata={_RULE: None})


class Record:
    """The base of frozen dataclasses with `eq=False`. Two are equal if their digests are."""

    def key_below(self, parent: Key) -> Key:
        """Return where a study file holds this record, given the field that holds it."""
        return parent

    @cached_property
    def digest(self) -> str:
        """A hash of the fields that are not at their defaults."""
        fields = {field.name: _plain(value) for field, value in self._set_fields()}
        text = json.dumps(fields, sort_keys=True).encode()
        return hashlib.blake2b(text, digest_size=_DIGEST_BYTES).hexdigest()

    @cached_property
    def rules(self) -> frozenset[Rule]:
        """The rules that it uses, with those of the records in it."""
        used = set()
        for field, value in self._set_fields():
            if field.rule:
                used.add(field.rule)
            for record in _records_in(value):
                used |= record.rules
        return frozenset(used)

    def first_use(self, rules: frozenset[Rule], parent: Key = ()) -> tuple[Rule, Key] | None:
        """Return the first of these rules that it uses, and where a study file asks for it."""
        for field, value in self._set_fields():
            key = (*self.key_below(parent), *filter(None, [field.key]))
            if field.rule in rules:
                return field.rule, field.rule.key or key
            for record in _records_in(value):
                if found := record.first_use(rules, key):
                    return found
        return None

    def _set_fields(self) -> list[tuple["_Field", Any]]:
        kind: type = type(self)
        values = ((field, getattr(self, field.name)) for field in _fields(kind))
        return [(field, value) for field, value in values if value != field.default]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)


class _Field(NamedTuple):
    name: str
    default: Any
    rule: Rule | None
    key: str


@cache
def _fields(kind: Any) -> list[_Field]:
    found = []
    for field in dataclasses.fields(kind):
        is_required = field.default is dataclasses.MISSING
        # An optional field that was not declared is a rule that no method knows.
        undeclared = None if is_required else Rule(field.name)
        rule = field.metadata.get(_RULE, undeclared)
        key = field.metadata.get(_KEY)
        if field.compare:
            found.append(
                _Field(field.name, field.default, rule, field.name if key is None else key)
            )
    return found


def _records_in(value: Any) -> list[Record]:
    items = value if isinstance(value, tuple) else (value,)
    return [item for item in items if isinstance(item, Record)]


def _plain(value: Any) -> Any:
    """Return JSON data that is the same for any two ways to write one value."""
    if isinstance(value, Record):
        return value.digest
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, str | bool | None):
        return value
    if isinstance(value, Distribution):
        return [value.family, _plain(value.standard())]
    return float(value)
