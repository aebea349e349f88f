"""The figure of nonlinear against linear adjustment."""

from itertools import product

import pandas as pd

from hetcoint._present.chart import Chart, Line, Panel, Pen, Rule


def adjustment_chart(curves: pd.DataFrame) -> Chart:
    names, relations, shown = curves["series"].unique(), curves["relation"].unique(), []
    column = {name: values.to_numpy() for name, values in curves.items()}
    for name, relation in product(names, relations):
        rows, kinds = (column["series"] == name) & (column["relation"] == relation), enumerate(("nonlinear", "linear"))
        lines = [Line(column["error"][rows], column[kind][rows], Pen.number(position)) for position, kind in kinds]
        xlabel = f"Error {relation}" if len(relations) == 1 or name == names[-1] else ""
        shown.append(Panel([*lines, Rule(0)], "", xlabel, f"Change in {name}" if relation == relations[0] else ""))
    columns, height = (len(relations), 1.4) if len(relations) > 1 else (min(len(names), 3), 2.2)
    return Chart(shown, columns, height, {0: "Smooth transition", 1: "Linear"})
