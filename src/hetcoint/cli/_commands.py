"""Each command reads the file, calls the function of the same words, and prints the result."""

import io
import json
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd

import hetcoint
from hetcoint._bootstrap.loop import on_progress
from hetcoint._data.sample import name_list
from hetcoint._errors import HetcointWarning, InputError
from hetcoint._present.escape import printable
from hetcoint._present.table import Table
from hetcoint.files import read_series

FUNCTIONS = {
    "check": "check_model",
    "unit-root": "unit_root_test",
    "rank": "rank_test",
    "restrict": "restriction_test",
    "null": "null_test",
    "linearity": "linearity_test",
    "causality": "causality_test",
}
SPELLING = ("encoding", "separator", "decimal", "date_column", "date_order")
READING = ("columns", "start", "end", "gaps", "repeats", "sheet", *SPELLING)


@contextmanager
def _progress() -> Iterator[None]:
    """On a terminal, a bar for each bootstrap that takes more than a moment."""
    bars: list[Any] = []

    def show(done: int, total: int) -> None:
        if not bars:
            from tqdm import tqdm  # slow to import

            bars.append(tqdm(total=total, desc="Drawing", unit=" draws", leave=False, delay=0.3, disable=None))
        bars[0].update(done - bars[0].n)
        if done == total:
            bars.pop().close()

    token = on_progress.set(show if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        on_progress.reset(token)
        for bar in bars:
            bar.close()


def _read(files: list[str], arguments: dict[str, Any], system: bool) -> pd.DataFrame:
    reading = {name: arguments.pop(name) for name in READING if name in arguments}
    if "future" in arguments:
        spelling = {name: reading[name] for name in SPELLING if name in reading}
        arguments["future"] = read_series(arguments["future"], columns=arguments.get("exog"), **spelling)
    if "columns" in reading and "exog" in arguments:
        reading["columns"] = name_list(reading["columns"]) + name_list(arguments["exog"])
    frame = read_series(files, **reading)
    read = set(map(str.casefold, frame.columns))
    if left_out := [name for name in name_list(arguments.get("exog", [])) if name.casefold() not in read]:
        reading["columns"] = [*frame.columns, *left_out]
        frame = read_series(files, **reading)
    if system and frame.shape[1] < 2:
        raise InputError(
            f"{files[0]} gives one series, {frame.columns[0]}, and cointegration needs at least two; add a file, "
            "or name more columns with --columns"
        )
    return frame


def _answer(command: str, frame: pd.DataFrame, arguments: dict[str, Any]) -> tuple[dict[str, Any], Sequence[Table]]:
    if command not in FUNCTIONS:
        from hetcoint.cli._fitted import ask  # the other commands need no estimates

        return ask(command, frame, arguments)
    result = getattr(hetcoint, FUNCTIONS[command])(frame, **arguments)
    return result.to_dict(), result._tables()


def run(arguments: dict[str, Any]) -> None:
    command, files = arguments.pop("command"), arguments.pop("files")
    as_json, as_latex = arguments.pop("json", False), arguments.pop("latex", False)
    frame = _read(files, arguments, system=command not in ("check", "unit-root"))
    # The results carry their warnings, and print them.
    with warnings.catch_warnings(action="ignore", category=HetcointWarning), _progress():
        if command == "report":
            from hetcoint.cli._report import write_report  # imports every method, which is slow

            content, text = write_report(frame, files, as_json, **arguments)
        else:
            content, tables = _answer(command, frame, arguments)
            text = (
                "\n".join(table.to_latex() for table in tables) if as_latex else "\n\n".join(map(Table.to_text, tables))
            )
    for note in frame.attrs["notes"]:
        print(f"hetcoint: note: {note}", file=sys.stderr)
    if as_json:
        for warning in content["warnings"]:
            print(f"hetcoint: warning: {warning}", file=sys.stderr)
        text = json.dumps(content | {"notes": [*frame.attrs["notes"], *content["notes"]]}, indent=2, allow_nan=False)
    if as_latex and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # what LaTeX reads, whatever the console's code page
    print(printable(text))
