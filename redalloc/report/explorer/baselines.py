"""A search's baselines as further designs, each a case of its own, in the rows after the last."""

from collections.abc import Sequence
from typing import Any, cast

from redalloc.files.results.alternatives import Part
from redalloc.files.results.documents import estimate_in
from redalloc.files.results.search_document import ArchiveJson, BaselineJson
from redalloc.files.study.loading import load_study
from redalloc.model.space import DesignSpace


def baseline_parts(baselines: Sequence[BaselineJson], first_row: int) -> list[Part]:
    """Return each one with an archive that holds only its decisions."""
    return [
        Part(DesignSpace(load_study(each["study"])), [row], _decisions(each))
        for row, each in enumerate(baselines, first_row)
    ]


def with_baselines(archive: ArchiveJson, baselines: Sequence[BaselineJson]) -> ArchiveJson:
    """Return the archive's figures, with a row for each baseline. Its decisions get none."""
    figures: Any = {"meets_demand": [True] * len(archive["id"]), **archive}
    for baseline in baselines:
        figures = _extended(figures, _figures(baseline, archive))
    return cast(ArchiveJson, figures)


def _decisions(baseline: BaselineJson) -> ArchiveJson:
    def columns(value: Any) -> Any:
        return {k: columns(x) for k, x in value.items()} if isinstance(value, dict) else [value]

    design = baseline["design"]
    blocks = {name: {"options": [x], "choice": [0]} for name, x in design["blocks"].items()}
    return cast(ArchiveJson, columns(design) | {"id": [baseline["name"]], "blocks": blocks})


def _figures(baseline: BaselineJson, archive: ArchiveJson) -> dict[str, Any]:
    def measure(name: str) -> Any:
        # An attribute of the baseline alone can hide a measure, which is then unknown.
        is_hidden = name in baseline["attributes"]
        return (
            dict.fromkeys(archive["measures"][name]) if is_hidden else estimate_in(baseline, name)
        )

    return {
        "id": baseline["name"],
        "stage": "final",
        "generation": 0,
        "method": baseline["method"],
        "histories": baseline["histories"],
        "feasible": baseline["feasible"],
        "meets_demand": baseline["meets_demand"],
        "blocks": {name: {"downtime": None} for name in archive["blocks"]},
        "measures": {name: measure(name) for name in archive["measures"]},
        "attributes": {name: baseline["attributes"].get(name, 0) for name in archive["attributes"]},
        "cost_split": {name: each["mean"] for name, each in baseline["cost_split"].items()},
        "pricing": baseline["pricing"],
    }


def _extended(columns: Any, row: Any) -> Any:
    if isinstance(columns, list):
        return [*columns, row]
    return {key: _extended(columns[key], each) for key, each in row.items()}
