"""What `redalloc check --json` prints."""

from collections.abc import Sequence
from typing import Any

from redalloc.files.catalogue.columns import ColumnReading
from redalloc.model.space import count_designs
from redalloc.model.study import Study


def check_document(study: Study, columns: Sequence[ColumnReading] = ()) -> dict[str, Any]:
    """Return the number of designs and each component's means, in the study's time unit."""
    return {
        "designs": count_designs(study),
        "time_unit": study.time_unit,
        "mission": study.mission,
        "components": {
            name: {
                "mean_life": part.life.mean,
                "mean_repair": part.repair.mean if part.repair else None,
                "price": part.price,
                "attributes": dict(part.attributes),
            }
            for name, part in study.components.items()
        },
        "columns": [column._asdict() for column in columns],
        "warnings": list(study.warnings),
    }
