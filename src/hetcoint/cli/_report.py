"""`hetcoint report`: the whole analysis of one file, as one page."""

from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from tqdm import tqdm

from hetcoint._analysis.steps import STEPS, Steps, findings_of, run_steps
from hetcoint._bootstrap.plan import Plan
from hetcoint._data.sample import match_names
from hetcoint._errors import InputError
from hetcoint._model.build import build_model
from hetcoint._model.options import ModelOptions
from hetcoint._options import check_integer, resolve_seed
from hetcoint._present.page import Picture, Section, render_page
from hetcoint._present.result import FORMAT
from hetcoint._present.style import plot_columns
from hetcoint._volatility.path import PathOptions, path_if_needed
from hetcoint.files._atomic import write_text


def _target(files: list[str], out: str | None) -> Path:
    target = Path(out or f"{Path(files[0]).stem}-report.html")
    if any(target.exists() and target.samefile(file) for file in files):
        raise InputError(f"--out names the data file {target}; choose another name")
    if target.is_dir():
        raise InputError(f"--out names the folder {target}; give a file name such as report.html")
    return target


def write_report(
    frame: pd.DataFrame,
    files: list[str],
    *,
    out: str | None = None,
    lags: Any = "bic",
    bandwidth: Any = "scaled-cv",
    rank: int | None = None,
    normalize: str | None = None,
    seed: int | None = None,
    **options: Any,
) -> tuple[dict[str, Any], str]:
    """Write the page; return the results for JSON, and the findings as text."""
    matplotlib.use("agg")
    target = _target(files, out)
    run: dict[str, Any] = {name: options.pop(name) for name in ("draws", "level", "threads") if name in options}
    run["seed"] = resolve_seed(seed)
    # A mistake in the options must stop the command, not appear on the page as a step left out.
    model = build_model(frame, ModelOptions(lags, **options))
    Plan.checked("wild", run.get("draws", 1), run["seed"], run.get("level", 0.05), "gaussian", run.get("threads"))
    path_if_needed(model, False, PathOptions(bandwidth))
    if rank is not None:
        check_integer("rank", rank, 1, model.layout.series - 1)
    if normalize is not None and len(match_names(normalize, model.names, "series")) != rank:
        raise InputError("--normalize names one series for each relation, so give their number as --rank")

    with tqdm(total=STEPS, leave=False, disable=None, unit=" steps") as progress:
        analysis = Steps(frame, progress)
        run_steps(analysis, options, run, {"lags": lags, "bandwidth": bandwidth, "rank": rank, "normalize": normalize})
    names, findings = ", ".join(Path(file).name for file in files), findings_of(analysis.results)
    title = "Logarithms of the series" if options.get("log") else "The series"
    about = f"{len(model.frame)} rows of {', '.join(model.names)}, read from {names}. Seed: {run['seed']}."
    picture = Picture.of(plot_columns(model.frame), f"{title}.")
    sections = [Section("The series", [about, *frame.attrs["notes"], picture])]
    sections += [Section(*item) for item in analysis.blocks.items()]
    warnings = list(dict.fromkeys(warning for result in analysis.results.values() for warning in result.warnings))
    try:
        write_text(target, render_page(f"Cointegration analysis of {names}", findings, sections, warnings))
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}; choose another place with --out") from None
    results = {key: result.to_dict() for key, result in analysis.results.items()}
    content = {"format": FORMAT, "out": str(target), "findings": findings, "warnings": warnings, "results": results}
    return content, "\n".join([*findings, *(f"Warning: {warning}" for warning in warnings), f"Wrote {target}."])
