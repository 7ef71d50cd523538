"""Which elements may stand where, with which attributes. Whatever else is refused by name."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from redalloc.files.open_psa.markup import Element, complain
from redalloc.files.problems import Problems, advise, shown, suggest
from redalloc.files.reading_limits import MAX_NAME_LENGTH

CONTAINERS = ("opsa-mef", "model-data", "define-fault-tree", "define-component")
EVENTS = ("gate", "basic-event", "house-event")
TRUTH = {"true": True, "1": True, "false": False, "0": False}
UNITS = ("bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands")

_ANY = range(10**9)
_SOME = _ANY[1:]
_FLOAT = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WHOLE = re.compile(r"[-+]?[0-9]{1,18}")


class Rule(NamedTuple):
    """An element holds one of `counts` children, from the group that `holds` names."""

    holds: str = ""
    counts: Collection[int] = (0,)
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


def _each(tags: str, rule: Rule) -> dict[str, Rule]:
    return dict.fromkeys(tags.split(), rule)


_NAMED = ("name",)
_ROLE = ("role",)
_CONSTANT = {"constant": Rule(required=("value",))}
_EXPRESSIONS = {
    **_each("float int bool", Rule(required=("value",))),
    "parameter": Rule(required=_NAMED, optional=("unit",)),
    "system-mission-time": Rule(optional=("unit",)),
    "pi": Rule(),
    **_each("neg abs exp log log10 sqrt ceil floor not", Rule("expression", (1,))),
    **_each("cos sin tan acos asin atan cosh sinh tanh", Rule("expression", (1,))),
    **_each("add sub mul div min max mean and or", Rule("expression", _SOME)),
    **_each("mod pow eq df lt gt leq geq exponential", Rule("expression", (2,))),
    **_each("uniform-deviate normal-deviate gamma-deviate beta-deviate", Rule("expression", (2,))),
    **_each("GLM Weibull", Rule("expression", (4,))),
    "ite": Rule("expression", (3,)),
    "periodic-test": Rule("expression", (4, 5, 11)),
    "lognormal-deviate": Rule("expression", (2, 3)),
    "switch": Rule("switch", _SOME),
    "histogram": Rule("histogram", _ANY[2:]),
    # These three are unsupported, and refused once a gate needs them.
    "extern-function": Rule("expression", _ANY, _NAMED),
    "test-initiating-event": Rule(required=_NAMED),
    "test-functional-event": Rule(required=("name", "state")),
}
_DATA = {
    "define-basic-event": Rule("expression", (0, 1), _NAMED, _ROLE),
    "define-house-event": Rule("constant", (0, 1), _NAMED, _ROLE),
    "define-parameter": Rule("expression", (1,), _NAMED, ("role", "unit")),
}
_CCF = {"define-CCF-group": Rule("group", (3,), ("name", "model"))}
_GATE = {"define-gate": Rule("formula", (1,), _NAMED, _ROLE)}
_FACTOR = {"factor": Rule("expression", (1,), optional=("level",))}
_GROUPS: dict[str, dict[str, Rule]] = {
    "": {},
    "file": {"opsa-mef": Rule("model", _ANY, optional=_NAMED)},
    "model": {
        "define-fault-tree": Rule("tree", _ANY, _NAMED),
        "model-data": Rule("data", _ANY),
        **_GATE,
        **_CCF,
        **_DATA,
    },
    "data": {**_DATA, **_CCF},
    "tree": {
        **_GATE,
        "define-component": Rule("tree", _ANY, _NAMED, _ROLE),
        **_DATA,
        **_CCF,
    },
    "formula": {
        **dict.fromkeys(EVENTS, Rule(required=_NAMED)),
        "event": Rule(required=_NAMED, optional=("type",)),
        **_each("and or xor nand nor", Rule("formula", _SOME)),
        **_each("not null", Rule("formula", (1,))),
        "atleast": Rule("formula", _SOME, ("min",)),
        **_CONSTANT,
        # These three are unsupported, and refused once a gate needs them.
        **_each("iff imply", Rule("formula", _SOME)),
        "cardinality": Rule("formula", _SOME, ("min", "max")),
    },
    "constant": _CONSTANT,
    "group": {
        "members": Rule("members", _ANY[2:]),
        "distribution": Rule("expression", (1,)),
        "factors": Rule("factors", _SOME),
        **_FACTOR,
    },
    "members": {"basic-event": Rule(required=_NAMED)},
    "factors": _FACTOR,
    "expression": _EXPRESSIONS,
    "switch": {"case": Rule("expression", (2,))},
    "histogram": {"bin": Rule("expression", (2,))},
}
UNSUPPORTED = {
    "define-initiating-event-group": "event trees",
    **dict.fromkeys(("define-event-tree", "define-initiating-event", "define-rule"), "event trees"),
    **dict.fromkeys(("test-initiating-event", "test-functional-event"), "event trees"),
    **dict.fromkeys(("define-consequence", "define-consequence-group"), "consequences"),
    **dict.fromkeys(("define-extern-library", "define-extern-function"), "external functions"),
    **{kind: f"{kind} gates" for kind in ("iff", "imply", "cardinality")},
    "extern-function": "external functions",
    "define-substitution": "substitutions",
    "define-alignment": "alignments and mission phases",
    "include": "included files (name them all in the command)",
}
_CHOICES = {"role": ("public", "private"), "type": EVENTS, "unit": UNITS}


def check_grammar(root: Element, problems: Problems) -> None:
    """Report what is out of place. Labels move into their element's text, and attributes go."""
    pending = [(root, "file")]
    while pending:
        element, group = pending.pop()
        rule = _GROUPS[group].get(element.tag)
        if rule is None:
            complain(problems, element, _refusal(element.tag, group))
            continue
        _check_attributes(element, rule, problems)
        if element.text:
            cause = f"found the stray text {shown(element.text.strip())}."
            complain(problems, element, f"{cause} Values go in attributes, and words in a <label>.")
        labels = [child.text for child in element.children if child.tag == "label"]
        element.text = " ".join(" ".join(labels).split())
        children = [c for c in element.children if c.tag not in ("label", "attributes")]
        element.children = children
        if len(children) not in rule.counts:
            cause = f"expected {_counted(rule.counts)} inside it; found {len(children)}."
            complain(problems, element, cause)
            continue
        groups = [rule.holds] * len(children)
        if rule.holds in ("switch", "histogram"):
            groups[-1 if rule.holds == "switch" else 0] = "expression"
        pending.extend(zip(children[::-1], groups[::-1], strict=True))


def refuse_unsupported(element: Element, problems: Problems) -> None:
    complain(problems, element, _refusal(element.tag, ""))


def _refusal(tag: str, group: str) -> str:
    if tag in UNSUPPORTED:
        return f"redalloc does not read {UNSUPPORTED[tag]}. It analyses static fault trees."
    if group == "file" and tag == "xfta":
        return "this is a script for XFTA. Name the model files that it loads."
    if group == "file":
        return "this is not an Open-PSA model, whose outermost element is <opsa-mef> or <open-psa>."
    return f"this element is not read here.{advise(tag, _GROUPS[group])}"


def _counted(counts: Collection[int]) -> str:
    if isinstance(counts, range):
        return f"at least {counts.start} element{'s' * (counts.start > 1)}"
    if counts == (0,):
        return "nothing"
    return f"{' or '.join(map(str, counts))} element{'s' * (max(counts) > 1)}"


def _check_attributes(element: Element, rule: Rule, problems: Problems) -> None:
    known = rule.required + rule.optional
    for key in rule.required:
        if not element.attributes.get(key):
            complain(problems, element, f'it needs the attribute "{key}".')
    for key, value in element.attributes.items():
        if key not in known and element.tag != "opsa-mef":
            complain(problems, element, f"{shown(key)} is no attribute of it.{suggest(key, known)}")
        given = key in rule.optional or (key in known and value)
        if given and (cause := _wrong_value(element.tag, key, value)):
            complain(problems, element, cause)


def _wrong_value(tag: str, key: str, value: str) -> str | None:
    found = f"found {shown(value)}."
    if key == "name" and (len(value) > MAX_NAME_LENGTH or not value.isprintable()):
        return f"a name has at most {MAX_NAME_LENGTH} characters, all of them printable."
    if key in _CHOICES and value not in _CHOICES[key]:
        return f"{shown(value)} is no {key}.{advise(value, _CHOICES[key])}"
    if key == "value" and tag in ("bool", "constant"):
        return None if value.lower() in TRUTH else f'expected "true" or "false"; {found}'
    if key in ("min", "level") or tag == "int":
        return None if _WHOLE.fullmatch(value) else f'expected a whole number as "{key}"; {found}'
    if key == "value" and not (_FLOAT.fullmatch(value) and math.isfinite(float(value))):
        advice = " Write a decimal point, and no thousands separator." * ("," in value)
        return f"expected a finite number; {found}{advice}"
    return None
