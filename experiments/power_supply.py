"""LabRisco's ERAS power supply: its cut sets, and why its mean under uncertainty is 0.118.

Both engines are the same equipment, so what is not known about one is not known about the other:
redalloc draws their rate once. ERAS drew each unit's rate separately, and kept negative rates.
"""

import itertools
import math

import harness
import pandas as pd
import plotly.graph_objects as go

import redalloc


def with_separate_draws(study):
    """Give every block a component of its own."""
    parts = {block: next(iter(choice["units"])) for block, choice in study["blocks"].items()}
    components = {block: study["components"][part] for block, part in parts.items()}
    return study | {"components": components, "blocks": {block: block for block in parts}}


def untruncated_mean(separate):
    """Return the exact mean when each unit draws its own normal rate, negative or not.

    The top probability is linear in each unit's, so each can be replaced by its mean, and
    E[exp(-rate t)] = exp(-mean t + (sd t)^2 / 2).
    """
    mission, components = separate["mission"], {}
    for name, part in separate["components"].items():
        rate = part["life"]["rate"]
        exponent = -rate["mean"] * mission + (rate["sd"] * mission) ** 2 / 2
        components[name] = {"reliability": math.exp(exponent)}
    return redalloc.analyze_fault_tree(separate | {"components": components}).probability


def histograms(spreads, published):
    figure = go.Figure(layout={"title": "Top-event probability under uncertain failure rates"})
    for name, spread in spreads.items():
        edges, counts = spread["histogram"]["edges"], spread["histogram"]["counts"]
        widths = [high - low for low, high in itertools.pairwise(edges)]
        density = [n / spread["samples"] / width for n, width in zip(counts, widths, strict=True)]
        figure.add_scatter(x=edges, y=[*density, 0], name=name, line_shape="hv", fill="tozeroy")
    figure.add_vline(published, line_dash="dot", annotation_text="ERAS's mean")
    return figure.update_layout(xaxis_title="Probability", yaxis_title="Density")


def main():
    settings = harness.settings(__file__)
    published, study = settings.published, redalloc.load_study(harness.ROOT / settings.study)
    shared = redalloc.analyze_fault_tree(study, samples=settings.samples).to_dict()
    own = with_separate_draws(shared["study"])
    separate = redalloc.analyze_fault_tree(own, samples=settings.samples).to_dict()
    availability = redalloc.simulate(study, histories=settings.histories).availability

    cut_sets = pd.DataFrame(shared["cut_sets"])
    harness.save(settings, "cut_sets", cut_sets.assign(events=cut_sets["events"].str.join(", ")))
    spreads = {
        "shared draws, truncated": shared["uncertainty"]["probability"],
        "separate draws, truncated": separate["uncertainty"]["probability"],
    }
    mean = published["mean probability"]
    rows = [
        {"figure": "cut sets", "value": shared["cut_set_count"], "ERAS": published["cut sets"]},
        {"figure": "probability at the mean rates", "value": shared["probability"]},
        *(
            {"figure": f"mean: {name}", "value": spread["mean"]}
            | {key: spread[key] for key in ("se", "sd", "p05", "p95")}
            for name, spread in spreads.items()
        ),
        {
            "figure": "mean: separate draws, untruncated",
            "value": untruncated_mean(own),
            "ERAS": mean,
        },
        {"figure": "availability with repair", "value": availability.mean, "se": availability.se}
        | {"ERAS": published["availability"]},
    ]
    harness.save(settings, "power_supply", pd.DataFrame(rows), histograms(spreads, mean))


if __name__ == "__main__":
    main()
