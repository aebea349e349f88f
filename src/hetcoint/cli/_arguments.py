"""The command line. An option that is not given is left out, so that the library's default applies."""

import argparse
from collections.abc import Callable
from typing import Any, NoReturn

from hetcoint import __version__
from hetcoint import _options as options
from hetcoint._errors import InputError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Joined(argparse.Action):
    """A repeated flag adds to its list."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, flag: str | None = None) -> None:
        earlier = getattr(namespace, self.dest, None)
        setattr(namespace, self.dest, f"{earlier},{values}" if earlier else values)


def _number_or_word(number: Callable[[str], Any]) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return number(text)
        except ValueError:
            return text.lower()

    return convert


def _choice(group: Any, flag: str, choices: Any, text: str) -> None:
    group.add_argument(flag, choices=options.words_of(choices), type=str.lower, help=text)


def _command(commands: Any, name: str, summary: str, draws: str = "999") -> Any:
    """A command with the options that all have; returns the group for its own."""
    parser = commands.add_parser(
        name, help=summary, description=summary, argument_default=argparse.SUPPRESS, allow_abbrev=False
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a text, Excel, Stata or Parquet file; several are joined by date"
    )
    own = parser.add_argument_group("method")
    run = parser.add_argument_group("simulation and output")
    run.add_argument("--draws", type=int, metavar="N", help=f"number of simulated draws (default: {draws})")
    run.add_argument("--seed", type=int, metavar="N", help="default: a fresh one, which is reported")
    if name in ("fit", "responses", "forecast"):
        run.add_argument("--coverage", type=float, help="of the intervals (default: 0.95)")
    else:
        usual = "each check's own" if name == "check" else "0.05"
        run.add_argument("--level", type=float, help=f"significance level (default: {usual})")
    run.add_argument("--threads", type=int, metavar="N", help="default: all cores; results do not depend on it")
    output = run.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print JSON")
    if name != "report":
        output.add_argument("--latex", action="store_true", help="print LaTeX tables")
    data = parser.add_argument_group("data")
    data.add_argument("--columns", metavar="A,B", help="the series to use, in this order (default: all)")
    data.add_argument("--log", action="store_true", help="take natural logarithms")
    data.add_argument("--start", metavar="DATE", help="first date, such as 1970-01; a row number if there are no dates")
    data.add_argument("--end", metavar="DATE", help="last date")
    _choice(data, "--gaps", options.GapPolicy, "what to do with gaps inside the sample (default: error)")
    data.add_argument("--repeats", choices=("error", "first", "last"), help="which row of a repeated date to keep")
    reading = parser.add_argument_group("reading the file (detected if not given)")
    reading.add_argument("--sheet", metavar="NAME", help="the workbook's sheet, or the archive's file")
    reading.add_argument("--encoding", metavar="NAME", help="such as utf-8 or cp1250")
    reading.add_argument("--separator", metavar="CHARACTER", help="between cells; also tab or space")
    reading.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    reading.add_argument("--date-column", metavar="NAME", help="the column of dates")
    reading.add_argument("--date-order", choices=("dmy", "mdy"), help="how to read 01/02/1970")
    return own


def _events(group: Any, cures: str = "") -> None:
    group.add_argument(
        "--breaks", action=_Joined, metavar="DATE,DATE", help=f"the first period of each new regime{cures}"
    )
    group.add_argument(
        "--outliers", action=_Joined, metavar="DATE,DATE", help=f"dates to leave out{cures or '; or auto'}"
    )


def _lags_and_dummies(group: Any, lags: str, cures: str = "") -> None:
    number = _number_or_word(int)
    group.add_argument(
        "--lags", type=number, metavar="K|auto|bic|hq|aic", help=f"VAR order in levels (default: {lags})"
    )
    group.add_argument("--max-lags", type=int, metavar="K", help="longest order that is tried (default: 8)")
    group.add_argument(
        "--seasons", type=number, metavar="S", help=f"add centred dummies for S seasons (1: none){cures}"
    )
    _events(group, cures)


def _model(group: Any, automatic: bool = False, cures: str = "") -> None:
    _lags_and_dummies(group, "auto" if automatic else "bic", cures)
    case = "auto" if automatic else "restricted-constant"
    _choice(group, "--deterministic", options.Deterministic | options.Auto, f"default: {case}")
    group.add_argument("--exog", metavar="A,B", help="columns to use as exogenous regressors")


def _bandwidth(group: Any) -> None:
    group.add_argument(
        "--bandwidth",
        type=_number_or_word(float),
        metavar="H|cv|scaled-cv",
        help="of the volatility estimate, as a share of the sample",
    )


def _linear_test(group: Any, statistics: Any, schemes: Any) -> None:
    _choice(group, "--statistic", statistics, "default: plr")
    _choice(group, "--bootstrap", schemes, "default: wild; none gives the asymptotic p-value")
    _choice(group, "--bootstrap-volatility", options.BootstrapVolatility, "for alr (default: refit)")
    _choice(group, "--multiplier", options.Multiplier, "default: rademacher for alr with refit, else gaussian")
    _choice(group, "--residuals", options.Residuals, "default: unrestricted for alr; else adjusted with auto lags")
    _smoothing(group)


def _smoothing(group: Any) -> None:
    _bandwidth(group)
    _choice(group, "--kernel", options.Kernel, "default: gaussian")
    group.add_argument("--window", type=int, metavar="N", help="length of an exponential kernel, in observations")
    group.add_argument("--decay", type=float, metavar="C", help="constant of an exponential kernel (default: 5)")
    _choice(group, "--smoothing", options.Smoothing, "what gets a bandwidth of its own (default: the matrix)")
    group.add_argument(
        "--bandwidth-range", type=lambda text: text.split(","), metavar="LOW,HIGH", help="bounds on cross-validation"
    )


def _relations(group: Any, default: str = "1") -> None:
    group.add_argument("--rank", type=int, metavar="R", help=f"cointegration rank (default: {default})")
    group.add_argument("--normalize", metavar="A,B", help="one series for each relation (default: the first possible)")


def _hypothesis(group: Any, required: bool) -> None:
    text = "such as 'beta[y3,*] = -1'; repeatable"
    group.add_argument("--hypothesis", action="append", required=required, metavar="TEXT", help=text)


def _after_a_fit(commands: Any, name: str, summary: str) -> Any:
    group = _command(commands, name, summary)
    _model(group, automatic=True)
    _relations(group, "the rank test's choice")
    _hypothesis(group, required=False)
    _choice(group, "--method", options.Method, "default: pml")
    _smoothing(group)
    group.add_argument("--plot", metavar="FILE", help="also draw the result, as .png, .pdf or .svg")
    return group


def _dynamics(commands: Any) -> None:
    responses = _after_a_fit(commands, "responses", "impulse responses and variance decompositions")
    responses.add_argument("--horizon", type=int, metavar="H", help="periods after the shock (default: 20)")
    _choice(responses, "--shocks", options.Shocks, "default: cholesky")
    responses.add_argument("--order", metavar="A,B", help="of the Cholesky shocks (default: that of the columns)")
    responses.add_argument("--volatility", metavar="average|current|DATE", help="of the shocks (default: average)")
    responses.add_argument("--cumulative", action="store_true", help="add up the responses over the horizons")
    _choice(responses, "--bands", options.Bands, "default: pointwise")

    forecast = _after_a_fit(commands, "forecast", "forecasts, with intervals at the current volatility")
    forecast.add_argument("--steps", type=int, metavar="N", help="periods ahead (default: 12)")
    forecast.add_argument("--volatility", metavar="current|average|DATE", help="of the shocks (default: current)")
    forecast.add_argument("--future", metavar="FILE", help="the future values of the columns in --exog")
    forecast.add_argument("--original-units", action="store_true", help="undo --log")
    forecast.add_argument("--origins", type=int, metavar="N", help="also judge the forecasts from N earlier dates")

    _after_a_fit(commands, "stability", "test that the cointegrating relations are constant")

    causality = _command(commands, "causality", "test Granger non-causality")
    causality.add_argument("--cause", required=True, metavar="A,B", help="the series whose past is tested")
    causality.add_argument("--effect", metavar="A,B", help="the series to predict (default: all the others)")
    _model(causality, automatic=True)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="hetcoint", description="Cointegration analysis that stays valid when volatility changes over time."
    )
    parser.add_argument("--version", action="version", version=f"hetcoint {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    report = _command(commands, "report", "write the whole analysis as one HTML page", "999, and 399 for linearity")
    report.add_argument("--out", metavar="FILE.html", help="default: the data file's name, with -report.html")
    _model(report, automatic=True, cures="; auto, the default unless lags and case are both named")
    _relations(report, "the tests' choice")
    _bandwidth(report)

    _model(_command(commands, "check", "check the model that the tests rest on"), automatic=True)

    unit_root = _command(commands, "unit-root", "test each series for a unit root, in levels and in differences")
    _lags_and_dummies(unit_root, "auto")
    _choice(unit_root, "--deterministic", options.NullDeterministic | options.Auto, "default: auto")
    _choice(unit_root, "--multiplier", options.Multiplier, "default: gaussian")

    rank = _command(commands, "rank", "test the cointegration rank")
    _model(rank, automatic=True)
    _linear_test(rank, options.RankStatistic, options.RankBootstrap)

    fit = _command(commands, "fit", "estimate alpha and beta, with confidence intervals and the common trends")
    _model(fit)
    _relations(fit)
    _hypothesis(fit, required=False)
    _choice(fit, "--method", options.Method, "default: pml")
    _smoothing(fit)

    restrict = _command(commands, "restrict", "test restrictions on alpha and beta")
    _hypothesis(restrict, required=True)
    _relations(restrict)
    _model(restrict)
    _linear_test(restrict, options.RestrictionStatistic, options.RestrictionBootstrap)
    _choice(restrict, "--draw-from", options.DrawnFrom, "the estimates that make the samples (default: restricted)")

    null = _command(
        commands, "null", "test the null of cointegration; the first column is y", "999, or 20000 for --lambda-bar"
    )
    _choice(null, "--statistic", options.NullStatistic, "default: point-optimal")
    _choice(null, "--deterministic", options.NullDeterministic, "default: constant")
    null.add_argument("--degree", type=int, metavar="D", help="of the trend (default: 1)")
    _choice(null, "--form", options.NullForm, "default: invariant")
    null.add_argument("--lambda-bar", type=float, metavar="L", help="default: the recommended one")
    _choice(null, "--bootstrap", options.NullBootstrap, "default: none, which assumes constant variance")
    _choice(null, "--multiplier", options.Multiplier, "default: gaussian")
    _events(null)

    linearity = _command(commands, "linearity", "test linear against smooth-transition error correction", "399")
    _model(linearity)
    _relations(linearity)
    _choice(linearity, "--statistic", options.LinearityStatistic, "default: sup-lr")
    _choice(linearity, "--transition", options.Transition, "default: symmetric")
    linearity.add_argument("--regimes", type=int, metavar="S", help="default: 1")
    _choice(linearity, "--region", options.RegionName, "of the transition parameters (default: scaled)")
    linearity.add_argument("--equation", metavar="NAME", help="let only this series' equation be nonlinear")
    _choice(linearity, "--multiplier", options.Multiplier, "default: gaussian")
    _dynamics(commands)
    return parser
