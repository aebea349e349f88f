"""The figure of nonlinear against linear adjustment."""

from typing import TYPE_CHECKING

import pandas as pd

from hetcoint._present.style import GUIDE, legend_below, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_adjustment(curves: pd.DataFrame) -> "Figure":
    groups = curves.groupby(["series", "relation"], sort=False)
    with panels(groups.ngroups, columns=min(max(curves["relation"].nunique(), 2), 4), height=1.9) as (
        figure,
        axes,
    ):
        for axis, ((series, relation), curve) in zip(axes, groups, strict=True):
            lines = axis.plot(curve["error"], curve[["nonlinear", "linear"]].to_numpy())
            axis.axhline(0, **GUIDE)
            axis.set(xlabel=f"Equilibrium error {relation}", ylabel=f"Change in {series}")
        legend_below(figure, lines, ["Smooth transition", "Linear"])
    return figure
