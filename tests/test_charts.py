"""A page's figures are read back as a person would read them: by the labels on their axes."""

import re
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from hetcoint._present.chart import column_chart, profile_chart
from hetcoint._present.dynamics import fan_chart, recursive_chart, response_chart
from hetcoint._present.svg import STRETCHES, WIDTH, svg

WALK = np.random.default_rng(1).standard_normal(120).cumsum()


def parsed(chart):
    root = ElementTree.fromstring(svg(chart).encode())
    paths = [np.array(re.findall(r"[ML]([^,]+),([^ML]+)", each.get("d")), float) for each in root.findall("{*}path")]
    return paths, root.findall("{*}text")


def read_back(series, value_of=float):
    """The single line's points, in the units of the labels."""
    (line, _, *ticks), texts = parsed(column_chart(series.to_frame("")))
    labelled, read = [(tick, text.text.replace("−", "-")) for tick, text in zip(ticks, texts, strict=True)], []
    for axis, convert in enumerate((value_of, float)):
        own = [(tick[0, axis], convert(label)) for tick, label in labelled if np.ptp(tick[:, axis]) == 0]
        assert len(own) >= 2
        places, values = np.transpose(own)
        read.append(values[0] + np.polyval(np.polyfit(places, values - values[0], 1), line[:, axis]))
    return read


@pytest.mark.parametrize(
    ("level", "unit"), [(0, 1), (0, 1e-9), (0, 1e14), (1e6, 1e-3), (-3e12, 1), (1e-7, 1e-12), (5, 1e200), (2e7, 1e5)]
)
def test_the_labels_give_the_values_in_any_unit(level, unit):
    rows, values = read_back(pd.Series(level + unit * WALK))
    np.testing.assert_allclose(rows, np.arange(120), atol=0.01)
    np.testing.assert_allclose((values - level) / unit, WALK, atol=0.01)


@pytest.mark.parametrize("frequency", ["10ms", "s", "min", "h", "B", "W", "MS", "QE", "YS"])
@pytest.mark.parametrize(("start", "zone"), [("1790-03-05", None), ("2021-11-20 09:30", "Asia/Tokyo")])
def test_the_labels_give_the_dates_at_any_frequency(frequency, start, zone):
    dates = pd.date_range(start, periods=120, freq=frequency, tz=zone)
    seconds, _ = read_back(pd.Series(WALK, dates), lambda label: pd.Timestamp(label).timestamp())
    expected = np.array([date.timestamp() for date in dates.tz_localize(None)])
    assert np.abs(seconds - expected).max() < 1e-4 * np.ptp(expected)


def test_rows_that_have_names_are_labelled_by_them():
    rows, _ = read_back(pd.Series(WALK, [f"week {row}" for row in range(120)]), lambda label: int(label[5:]))
    np.testing.assert_allclose(rows, np.arange(120), atol=0.01)


def test_a_long_line_is_thinned_but_keeps_its_spikes():
    values = np.random.default_rng(1).standard_normal(200_000)
    values[[77_777, 123_457]] = 40, -30
    rows, shown = read_back(pd.Series(values))
    assert len(rows) <= 2 * STRETCHES + 2
    np.testing.assert_allclose([shown.max(), shown.min()], [40, -30], atol=0.02)
    np.testing.assert_allclose(rows[[shown.argmax(), shown.argmin()]], [77_777, 123_457], atol=20)


def test_names_stay_text():
    names = ["<script>&amp;", 'a"b\x00\ud800', "日経平均", "x" * 400]
    _, texts = parsed(profile_chart(pd.DataFrame(np.ones((9, 4)).cumsum(axis=0) / 9, columns=pd.Index(names, object))))
    *kept, shortened = [text.text for text in texts[-4:]]
    assert kept == ["<script>&amp;", 'a"b  ', "日経平均"]
    assert re.fullmatch("x{5,20}…x{5,20}", shortened)


def awkward_charts():
    gaps = pd.DataFrame({"gap": np.where(np.arange(120) == 60, np.nan, WALK), "zero": 0.0, "one": 1.0, "none": np.nan})
    ends = np.array([[[0.0], [0.0]], [[1e308], [np.inf]]])
    yield column_chart(gaps)
    yield recursive_chart(gaps["gap"], np.inf, gaps)
    yield fan_chart(gaps[["gap"]], pd.DataFrame({"gap": [1.0, 2.0]}, [120, 121]), {0.95: ends})
    yield response_chart({"columns": list("abcdefghi"), "values": np.ones((1, 9, 9)), "lower": None, "upper": None})


@pytest.mark.parametrize("chart", list(awkward_charts()))
def test_constant_missing_and_infinite_values_stay_on_the_picture(chart):
    points = np.vstack([path for path in parsed(chart)[0] if len(path)])
    assert points.min() >= 0
    assert points[:, 0].max() <= WIDTH


def test_a_missing_value_breaks_the_line():
    assert re.search('<path d="([^"]*)"', svg(next(awkward_charts())))[1].count("M") == 2


def test_the_page_and_matplotlib_place_the_lines_alike():
    values = np.random.default_rng(1).standard_normal((7, 2, 2)) * [[1, 5], [30, 2]]
    chart = response_chart({"columns": ["a", "b"], "values": values, "lower": values - 1, "upper": values + 2})
    paths, figure = parsed(chart)[0], chart.figure()
    lines, frames = ([path for path in paths if len(path) == points] for points in (7, 3))
    for axis, line, (top, corner, right) in zip(figure.axes, lines, frames, strict=True):
        low, high = np.transpose([axis.get_xlim(), axis.get_ylim()])
        expected = (axis.lines[0].get_xydata() - low) / (high - low)
        np.testing.assert_allclose((line - corner) / (top + right - 2 * corner), expected, atol=1e-3)
    plt.close(figure)
