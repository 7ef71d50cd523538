"""Importance sampling against plain Monte Carlo, and against the known rare answers."""

import itertools
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px

import redalloc


def convergence(settings: Any) -> pd.DataFrame:
    """Measure the true error over seeds, since a run that sees nothing cannot tell its own."""
    rows = []
    for (repair, changes), method, histories in itertools.product(
        settings.repairs.items(), ("monte-carlo", "importance"), settings.histories
    ):
        study = redalloc.load_study(harness.CASES / "rare_series.yaml", changes)
        known = rare_rows()
        true = known.value[
            (known.case == "rare_series") & (known.set == " ; ".join(changes))
        ].item()
        runs = [
            redalloc.simulate(
                study, method=method, histories=histories, seed=seed, jobs=1, times=[study.mission]
            )
            for seed in range(settings.seeds)
        ]
        found = [run.unavailability for run in runs]
        rows.append(
            {
                "repair": repair,
                "method": method,
                "histories": histories,
                "relative error": np.sqrt(np.mean([(each.mean / true - 1) ** 2 for each in found])),
                "covered": np.mean([each.low <= true <= each.high for each in found]),
                "CPU seconds": np.median([run.seconds for run in runs]),
            }
        )
    return pd.DataFrame(rows)


def known_answers(settings: Any) -> pd.DataFrame:
    rows = []
    for row in rare_rows().itertuples():
        study = redalloc.load_study(
            harness.CASES / f"{row.case}.yaml", [row.set] if row.set else []
        )
        long = redalloc.simulate(study, method="importance", histories=settings.long)
        rows.append(
            {
                "case": row.case + ", Weibull repair" * bool(row.set),
                "known": row.value,
                "found": long.unavailability.mean,
                "relative error": long.unavailability.se / long.unavailability.mean,
                "gain, at least": long.to_dict()["sampling"]["gain"],
                "seconds to the target": redalloc.simulate(
                    study, method="importance", rel_error=settings.target
                ).seconds,
            }
        )
    return pd.DataFrame(rows)


def rare_rows() -> pd.DataFrame:
    rows = pd.read_csv(harness.CASES / "expected.csv", keep_default_na=False)
    return rows[rows.case.str.startswith("rare")]


def main() -> None:
    settings = harness.settings(__file__)
    harness.save(settings, "known_answers", known_answers(settings))
    table = convergence(settings)
    long = table.melt(
        ["repair", "method", "relative error"], ["histories", "CPU seconds"], "against", "amount"
    )
    figure = px.line(
        long,
        "amount",
        "relative error",
        color="method",
        line_dash="repair",
        facet_col="against",
        markers=True,
        log_x=True,
        log_y=True,
    )
    harness.save(settings, "convergence", table, figure.update_xaxes(matches=None))


if __name__ == "__main__":
    main()
