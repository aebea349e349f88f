"""The commands, and what every result can be turned into."""

import csv
import dataclasses
import html
import io
import json
import shutil
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from samples import cointegrated, walks

import hetcoint
from hetcoint._present.table import Table
from hetcoint.cli import main

AWKWARD = ["=1+a_b%", "<b>R&D</b> $x^{2}$", "_Café [Ж]"]
QUICK = {"lags": 2, "draws": 19, "seed": 1}
RESULTS = {
    "lags": hetcoint.select_lags,
    "volatility": hetcoint.estimate_volatility,
    "rank": lambda data: hetcoint.rank_test(data, statistic="alr", **QUICK),
    "fit": hetcoint.fit_vecm,
    "restriction": lambda data: hetcoint.restriction_test(data, f"alpha[{data.columns[2]},*] = 0", **QUICK),
    "asymptotic": lambda data: hetcoint.restriction_test(data, hetcoint.stationary_spreads(), bootstrap="none"),
    "autocorrelation": lambda data: hetcoint.autocorrelation_test(data, **QUICK),
    "variance": lambda data: hetcoint.variance_test(data, **QUICK),
    "null": hetcoint.null_test,
    "checks": lambda data: hetcoint.check_model(data, draws=99),
    "unit roots": lambda data: hetcoint.unit_root_test(data, **QUICK),
    "analysis": lambda data: hetcoint.analyse(data, **QUICK),
    "nonlinear fit": hetcoint.fit_nonlinear,
    "linearity": lambda data: hetcoint.linearity_test(data, **QUICK),
    "nonlinear test": lambda data: hetcoint.nonlinear_test(data, "gamma[1] = 0", **QUICK),
}


@pytest.fixture(scope="module")
def awkward_results():
    return {name: compute(cointegrated().set_axis(AWKWARD, axis=1)) for name, compute in RESULTS.items()}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_has_every_form(awkward_results, name):
    result = awkward_results[name]
    content = json.loads(result.to_json())
    assert (content["columns"], content["format"], content["conclusion"]) == (AWKWARD, 1, result.conclusion)
    assert " ".join(result.conclusion.split()) in " ".join(result.summary().split())
    assert not result.to_frame().empty
    assert "<b>" not in result._repr_html_()
    assert r"=1+a\_b\%" in result.to_latex()
    figure = result.plot()
    figure.savefig(io.BytesIO())
    plt.close(figure)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.nobs = 0


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_the_latex_compiles_with_awkward_names(awkward_results, tmp_path):
    body = "\n\\clearpage\n".join(result.to_latex() for result in awkward_results.values())
    preamble = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,booktabs,graphicx,longtable}"
    (tmp_path / "all.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}", encoding="utf-8")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"], cwd=tmp_path, capture_output=True
    )
    assert run.returncode == 0, run.stdout[-1500:]


def test_a_spreadsheet_gets_no_formula():
    table = Table("", ["=cmd", "x"], [["@a", "-1.5 (0.2)"], ["-a+1", "+b"]])
    assert list(csv.reader(io.StringIO(table.to_csv()))) == [["'=cmd", "x"], ["'@a", "-1.5 (0.2)"], ["'-a+1", "'+b"]]


@pytest.fixture
def path(frame, tmp_path):
    frame.to_csv(tmp_path / "data.csv")
    return str(tmp_path / "data.csv")


@pytest.mark.parametrize(
    ("command", "function", "options", "keys"),
    [
        (
            "rank",
            "rank_test",
            {
                "statistic": "alr",
                "bootstrap": "volatility",
                "bootstrap_volatility": "fixed",
                "bandwidth": 0.1,
                "lags": "hq",
            },
            "nobs lags bandwidth rank tests",
        ),
        (
            "rank",
            "rank_test",
            {"bootstrap": "none", "deterministic": "trend", "columns": "c,a", "end": "1980"},
            "tests",
        ),
        ("rank", "rank_test", {"seasons": 4, "exog": "b", "columns": "a,c", "start": "1971M3"}, "tests"),
        (
            "restrict",
            "restriction_test",
            {"hypothesis": "beta[a,*] = -1", "rank": 1, "normalize": "c", "statistic": "wald"},
            "statistic df pvalue asymptotic_pvalue",
        ),
        ("null", "null_test", {"statistic": "shin", "deterministic": "trend"}, "statistic pvalue"),
        ("null", "null_test", {"bootstrap": "wild", "breaks": "1980-01", "outliers": "auto"}, "breaks outliers"),
        ("rank", "rank_test", {"breaks": "1975-06,1980", "outliers": "1972-03"}, "breaks outliers choices"),
        ("check", "check_model", {"lags": 1, "deterministic": "constant"}, "checks passed"),
        ("unit-root", "unit_root_test", {"columns": "a", "deterministic": "trend"}, "orders tests"),
        ("linearity", "linearity_test", {"statistic": "sup-lm", "lags": 2, "rank": 1}, "statistic pvalue"),
    ],
)
def test_a_command_gives_what_its_function_gives(frame, path, capsys, command, function, options, keys):
    options = {**options, "draws": 19, "seed": 3}
    flags = [word for name, value in options.items() for word in (f"--{name.replace('_', '-')}", str(value))]
    assert main([command, path, *flags, "--json"]) == 0
    printed, result = json.loads(capsys.readouterr().out), getattr(hetcoint, function)(frame, **options)
    assert printed == result.to_dict() | {"notes": []}
    assert all(hasattr(result, key) and key in printed for key in keys.split())
    assert main([command, path, *flags]) == 0
    assert capsys.readouterr().out == result.summary() + "\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rank missing.csv", "missing.csv: it cannot be read"),
        ("rank {} --columns a,z", "no column named 'z'"),
        ("rank {} --columns a", "at least two"),
        ("rank {} --lags two", "bic, hq, aic"),
        ("rank {} --draws 99999999", "1,000,000"),
        ("rank {} --deterministic c", "invalid choice"),
        ("rank {} --log", "positive"),
        ("restrict {}", "--hypothesis"),
        ("restrict {} --hypothesis beta[z,1]=0", "named 'z'"),
        ("report {} --out {}", "names the data file"),
        ("report {} --rank 7", "from 1 to 2"),
        ("report {} --draws 19 --out {}/page.html", "cannot write"),
    ],
)
def test_bad_input_exits_with_two_and_one_message(path, capsys, arguments, message):
    assert main(arguments.replace("{}", path).split()) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err


def test_exog_may_name_a_column_that_is_no_series_by_default(frame, tmp_path, capsys):
    frame.assign(month=frame.index.month).to_csv(tmp_path / "data.csv")
    assert main(["rank", str(tmp_path / "data.csv"), "--exog", "Month", "--draws", "19", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["columns"], printed["exog"]) == (list(frame.columns), ["month"])


def test_the_fit_command_adds_the_intervals(frame, path, capsys):
    flags = ["--lags", "2", "--method", "adaptive", "--coverage", "0.9", "--draws", "39", "--seed", "1"]
    assert main(["fit", path, *flags, "--breaks", "1975", "--breaks", "1980", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    fit = hetcoint.fit_vecm(frame, lags=2, method="adaptive", breaks=[1975, 1980])
    assert printed["beta"] == fit.to_dict()["beta"]
    assert printed["conf_int"] == fit.conf_int(0.9, draws=39, seed=1).to_dict("index")
    assert main(["fit", path, *flags]) == 0
    assert "90% confidence intervals" in capsys.readouterr().out


def test_the_report_prints_its_caveats(path, tmp_path, capsys):
    assert main(["report", path, "--draws", "9", "--rank", "2", "--out", str(tmp_path / "page.html")]) == 0
    printed = capsys.readouterr().out
    assert "assumes rank 2" in printed
    assert "\nWarning: " in printed


@pytest.mark.parametrize("cointegrating", [True, False])
def test_the_report_is_one_page_with_every_part(frame, tmp_path, cointegrating):
    data = frame if cointegrating else frame * 0 + np.random.default_rng(0).standard_normal(frame.shape).cumsum(axis=0)
    data.set_axis(AWKWARD, axis=1).to_csv(tmp_path / "data.csv")
    command = [sys.executable, "-m", "hetcoint", "report", "data.csv", "--draws", "39", "--seed", "1"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    page = (tmp_path / "data-report.html").read_text(encoding="utf-8")
    assert page.count("<h2") == (13 if cointegrating else 9)
    assert page.count('src="data:image/svg+xml') == page.count("src=") == (8 if cointegrating else 5)
    assert "Not computed" not in page
    assert html.escape(AWKWARD[1]) in page
    assert "<b>" not in page
    assert ("What follows assumes rank 1" in page) != cointegrating


def test_the_commands_after_the_rank(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    whole = cointegrated(nobs=203).assign(u=lambda frame: frame.index.year % 3)
    whole[:200].to_csv("past.csv")
    whole[["u"]][200:].to_csv("future.csv")

    def answer(line):
        command, *flags = line.split()
        assert main([command, "past.csv", "--exog", "u", "--draws", "39", "--seed", "1", "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    fit = hetcoint.fit_vecm(whole[:200], exog="u", lags="auto", deterministic="auto")
    forecast = answer("forecast --steps 3 --future future.csv --origins 3 --plot fan.svg")
    assert forecast["upper"] == fit.forecast(3, exog=whole, draws=39, seed=1).to_dict()["upper"]
    assert (min(forecast["mean"]), len(forecast["evaluation"]["origins"])) == ("1986-09-01", 3)
    assert "The rank test chose rank 1 (--rank)." in forecast["notes"]
    assert "<svg" in (tmp_path / "fan.svg").read_text("utf-8")
    responses = answer("responses --rank 1 --horizon 4 --order c --volatility 1984-01 --bands joint")
    assert (responses["order"], responses["variance_decomposition"]["volatility"]) == (["c", "a", "b"], "1984-01")
    assert answer("stability --rank 1")["statistic"] == pytest.approx(fit.stability(draws=1).statistic)
    assert answer("causality --cause c --effect a")["rejected"]
    assert list(answer("fit")["common_trends"]["half_lives"]) == ["ec1"]
    assert answer("fit --draws 19")["common_trends"] is None

    bent = walks(seed=3) + np.maximum(np.arange(200) - 100, 0)[:, None]
    bent.to_csv("bent.csv")
    test = hetcoint.rank_test(bent, seed=1)
    assert main(["stability", "bent.csv", "--seed", "1", "--draws", "19", "--json"]) == 0
    assert set() < set(test.warnings) <= set(json.loads(capsys.readouterr().out)["warnings"]) & set(test.fit().warnings)

    walks().to_csv("walks.csv")
    for line, message in (
        ("forecast past.csv --exog u --rank 1", "needs the values of u"),
        ("forecast walks.csv --seed 1", "finds rank 0"),
        ("responses past.csv --plot past.csv", "--plot must name"),
    ):
        assert main(line.split()) == 2
        assert message in capsys.readouterr().err
