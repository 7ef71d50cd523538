"""LabRisco's availability tables, in percent: redalloc, the exact value, Maros and LabRisco."""

import re
from typing import Any

import harness
import pandas as pd
import plotly.express as px

import redalloc


def compare(row: Any, histories: int) -> dict[str, Any]:
    changes = row.set.split(" ; ") if row.set else []
    study = redalloc.load_study(harness.CASES / f"{row.case}.yaml", changes)
    ours = redalloc.simulate(study, method="monte-carlo", histories=histories)[row.measure]
    try:
        exact = 100 * redalloc.simulate(study, method="exact")[row.measure].mean
    except redalloc.StudyError:
        exact = None
    published = {name: float(value) for name, value in re.findall(r"(\w+) ([\d.]+)", row.published)}
    return {
        "case": row.case,
        "setting": ", ".join(
            change for change in changes if change.startswith(("crews", "mission"))
        ),
        "PM": maintenance(row),
        "measure": row.measure,
        "redalloc": 100 * ours.mean,
        "se": 100 * ours.se,
        "exact": exact,
        "Maros": published.get("Maros"),
        "LabRisco": published.get("LabRisco"),
    }


def maintenance(row: Any) -> str:
    if row.case == "pair_and_single" or "interval=none" in row.set:
        return "none"
    clock = "calendar" if "calendar" in row.set else "age"
    return clock + ", restoring nothing" * ("pm_restoration=0" in row.set)


def main() -> None:
    settings = harness.settings(__file__)
    rows = pd.read_csv(harness.CASES / "expected.csv", keep_default_na=False)
    rows = rows[rows.case.isin(settings.cases) & (rows.published != "")]
    table = pd.DataFrame([compare(row, settings.histories) for row in rows.itertuples()])
    gaps = table.assign(**{tool: table[tool] - table.redalloc for tool in ("Maros", "LabRisco")})
    gaps["row"] = gaps.case + ", " + gaps.setting + ", PM " + gaps.PM
    labels = {"value": "percentage points above redalloc", "variable": "", "row": ""}
    figure = px.scatter(gaps, ["Maros", "LabRisco"], "row", labels=labels, height=900)
    harness.save(settings, "availability_tables", table, figure)


if __name__ == "__main__":
    main()
