"""The look of every plot, and the escaping of its labels."""

import html
from typing import Any

import plotly.graph_objects as go

# Okabe and Ito's colours, which readers with each common kind of colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PURPLE, SKY, YELLOW = "#cc79a7", "#56b4e9", "#f0e442"
PALETTE = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, YELLOW)
# For when those seven are taken. It is darker than any of them.
WINE = "#882255"
# Orange comes last, since it marks the knee.
ALTERNATIVE_COLOURS = (BLUE, VERMILION, GREEN, PURPLE, SKY, WINE, ORANGE)
INK, MUTED, GREY, GRID = "#1b2733", "#566573", "#b4bec8", "#e8ecf0"
# Viridis, less the pale yellow that is lost on white.
COLOUR_SCALE = [
    [0, "#440154"],
    [0.25, "#404387"],
    [0.5, "#29788e"],
    [0.75, "#22a784"],
    [1, "#9bd93c"],
]

_FONT = '-apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'
_AXIS = {
    "automargin": True,
    "exponentformat": "e",
    # Any lower, and an axis of money reads 0.2e+9.
    "minexponent": 11,
    "separatethousands": True,
    "gridcolor": GRID,
    "linecolor": GREY,
    "zeroline": False,
    "ticklabelstandoff": 4,
    "tickfont": {"color": MUTED},
    "title": {"standoff": 10},
}
LAYOUT: dict[str, Any] = {
    "font": {"family": _FONT, "size": 12, "color": INK},
    "colorway": list(PALETTE),
    "paper_bgcolor": "white",
    "plot_bgcolor": "white",
    "margin": {"l": 10, "r": 16, "t": 30, "b": 10},
    "hovermode": "closest",
    "hoverlabel": {
        "align": "left",
        "bgcolor": "white",
        "bordercolor": GREY,
        "font": {"family": _FONT, "color": INK},
    },
    "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
    "xaxis": _AXIS,
    "yaxis": _AXIS,
}


def label(text: str) -> str:
    """Escape a user's text for any Plotly label, which would otherwise read `<b>` and `%{x}`."""
    return html.escape(text, quote=False).replace("%{", "&#37;{")


def new_figure(**layout: Any) -> go.Figure:
    """Return an empty figure in the shared look, with these layout settings."""
    return go.Figure(layout={"template": {"layout": LAYOUT}}).update_layout(**layout)


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
