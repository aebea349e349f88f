"""`hetcoint report`: the whole analysis of one file, written as one page."""

from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

import hetcoint
from hetcoint._analysis.steps import on_step
from hetcoint._errors import InputError
from hetcoint.files._atomic import write_text


def _target(files: list[str], out: str | None) -> Path:
    target = Path(out or f"{Path(files[0]).stem}-report.html")
    if any(target.exists() and target.samefile(file) for file in files):
        raise InputError(f"--out names the data file {target}; choose another name")
    if target.is_dir():
        raise InputError(f"--out names the folder {target}; give a file name such as report.html")
    return target


def _by_short_name(analysis: hetcoint.AnalysisResult) -> dict[str, Any]:
    """The JSON key `results`."""
    results = {
        "lags": analysis.lag_selection,
        "volatility": analysis.volatility,
        "variance": analysis.variance,
        **{f"autocorrelation{test.order}": test for test in analysis.autocorrelation},
        "plr": analysis.pseudo_lr,
        "alr": analysis.adaptive_lr,
        "fit": analysis.fit,
        **{test.method: test for test in analysis.null_tests},
        "linearity": analysis.linearity,
    }
    return {name: result.to_dict() for name, result in results.items() if result}


def _analyse(frame: pd.DataFrame, options: dict[str, Any]) -> hetcoint.AnalysisResult:
    with tqdm(leave=False, disable=None, bar_format="{desc} {elapsed}") as progress:
        token = on_step.set(progress.set_description)
        try:
            return hetcoint.analyse(frame, **options)
        finally:
            on_step.reset(token)


def write_report(
    frame: pd.DataFrame, files: list[str], as_json: bool, *, out: str | None = None, **options: Any
) -> tuple[dict[str, Any], str]:
    """Write the page; return the results, if they are wanted `as_json`, and the findings as text."""
    target, names = _target(files, out), ", ".join(Path(file).name for file in files)
    analysis = _analyse(frame, options)
    about = f"Read from {names}{', in logarithms' * options.get('log', False)}. Seed: {analysis.seed}."
    title, notes = f"Cointegration analysis of {names}", (about, *frame.attrs["notes"])
    page = analysis.to_html(title, notes)
    try:
        write_text(target, page)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}; choose another place with --out") from None
    warnings = [f"Warning: {warning}" for warning in analysis.warnings if warning not in analysis.conclusion]
    lines = [*dict.fromkeys([*analysis.findings, *analysis.choices.values()]), *warnings, f"Wrote {target}."]
    content = analysis.to_dict() | {"out": str(target), "results": _by_short_name(analysis)} if as_json else {}
    return content, "\n".join(lines)
