"""The figure of nonlinear against linear adjustment."""

from itertools import product
from typing import TYPE_CHECKING

import pandas as pd

from hetcoint._present.style import GUIDE, legend_below, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_adjustment(curves: pd.DataFrame) -> "Figure":
    names, relations = curves["series"].unique(), curves["relation"].unique()
    columns = len(relations) if len(relations) > 1 else min(len(names), 3)
    with panels(len(names) * len(relations), columns, height=2.2 if len(relations) == 1 else 1.4) as (figure, axes):
        for axis, (name, relation) in zip(axes, product(names, relations), strict=True):
            curve = curves[(curves["series"] == name) & (curves["relation"] == relation)]
            lines = axis.plot(curve["error"], curve[["nonlinear", "linear"]].to_numpy())
            axis.axhline(0, **GUIDE)
            if len(relations) == 1 or name == names[-1]:
                axis.set_xlabel(f"Error {relation}")
            if relation == relations[0]:
                axis.set_ylabel(f"Change in {name}")
        legend_below(figure, lines, ["Smooth transition", "Linear"])
    return figure
