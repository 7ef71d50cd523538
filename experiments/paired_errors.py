"""How often the 95% interval of a difference holds the exact one, and what pairing gains."""

import math
import sys
from collections.abc import Iterator
from typing import Any

import harness
import numpy as np
import pandas as pd
import plotly.express as px

sys.path.insert(0, str(harness.ROOT))
from tests.paired_cases import MEASURES, PAIRS, sampled_and_exact


def measure(name: str, settings: Any) -> Iterator[dict]:
    runs, exact = sampled_and_exact(name, range(settings.seeds), settings.histories)
    for figure in MEASURES:
        true = exact.difference("b", figure).mean
        found = [run.difference("b", figure) for run in runs]
        errors = [each.se for each in found]
        unpaired = [math.hypot(*(run.estimate(x, figure).se for x in run.names)) for run in runs]
        yield {
            "pair": name,
            "figure": figure,
            "exact": true,
            "held, in 100": 100 * np.mean([each.low <= true <= each.high for each in found]),
            "error over unpaired": np.median(errors) / np.median(unpaired),
        }


def main() -> None:
    settings = harness.settings(__file__)
    table = pd.DataFrame(row for name in settings.pairs or PAIRS for row in measure(name, settings))
    figure = px.scatter(table, "error over unpaired", "held, in 100", "figure", hover_name="pair")
    harness.save(settings, "coverage", table, figure.add_hline(95))


if __name__ == "__main__":
    main()
