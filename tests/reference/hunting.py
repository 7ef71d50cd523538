"""Compare many more mixes than the tests do, and shrink each that differs to a tiny study.

python -m tests.reference.hunting fixed 0 3000 [FAMILY to leave out ...]
"""

import json
import sys
from collections.abc import Callable, Iterator
from typing import Any

from redalloc import StudyError
from tests.reference.comparing import differences
from tests.reference.mixes import random_mix
from tests.reference.simulator import EndlessInstant


def simpler(value: Any) -> Iterator[Any]:
    """Yield copies of a study, or of a piece of one, with one thing taken out or made smaller."""
    if isinstance(value, dict):
        for key in value:
            yield {other: kept for other, kept in value.items() if other != key}
        for key in value:
            yield from (value | {key: less} for less in simpler(value[key]))
    elif isinstance(value, list):
        for place, item in enumerate(value):
            yield value[:place] + value[place + 1 :]
            yield from ([*value[:place], less, *value[place + 1 :]] for less in simpler(item))
    elif type(value) is int and value > 1:
        yield from dict.fromkeys([value // 2, value - 1])


def smaller_studies(study: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if "buffers" in study:
        yield {key: study[key] for key in study if key not in ("buffers", "structure")}
    for name in study.get("buffers", ()):
        structure = {"buffer": name, "of": {"parallel": list(study["blocks"])}}
        if len(json.dumps(structure)) < len(json.dumps(study["structure"])):
            yield study | {"structure": structure, "buffers": {name: study["buffers"][name]}}
    for section, key in (("spares", "spare"), ("trades", "trade")):
        for name in study.get(section, ()):
            rest = {other: kept for other, kept in study[section].items() if other != name}
            yield study | {section: rest, "components": _unnamed(study["components"], key, name)}
    for name in study["blocks"]:
        if "structure" in study:
            blocks = {other: block for other, block in study["blocks"].items() if other != name}
            yield study | {"blocks": blocks, "structure": _without(study["structure"], name)}
    yield from simpler(study)


def _unnamed(keys: Any, key: str, name: str) -> Any:
    """Take out each `key: name`."""
    if not isinstance(keys, dict):
        return keys
    return {k: _unnamed(value, key, name) for k, value in keys.items() if (k, value) != (key, name)}


def _without(piece: Any, block: str) -> Any:
    if isinstance(piece, list):
        return [_without(item, block) for item in piece if item != block]
    if isinstance(piece, dict):
        return {key: _without(value, block) for key, value in piece.items()}
    return piece


def shrink(study: dict[str, Any], differs: Callable[[Any], Any]) -> dict[str, Any]:
    # Each pass goes on from where it was, and the last finds nothing to take out.
    place = 0
    shrunk = False
    while True:
        candidates = list(smaller_studies(study))
        if place >= len(candidates):
            if not shrunk:
                return study
            place = 0
            shrunk = False
        try:
            keep = differs(candidates[place])
        except (StudyError, EndlessInstant):
            keep = False
        if keep:
            study = candidates[place]
            shrunk = True
        else:
            place += 1


def main(kind: str, first: str, last: str, *without: str) -> int:
    failed = False
    for seed in range(int(first), int(last)):
        study = random_mix(seed, kind, without)
        if differences(study):
            failed = True
            if kind == "fixed":
                study = shrink(study, differences)
            print(seed, json.dumps(study), *differences(study), sep="\n  ", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
