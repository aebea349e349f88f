"""Tables that look across studies: the scorecard, and what changes between the vintages."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from hetcoint._present.table import Table, probability
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.exhibits.study_tables import METHODS, describe_pvalue
from hetcoint.replication.scorecard import DIFFERS, RULES, STANDARD_ERRORS, VERDICTS


def _title(results: Results, subject: str) -> str:
    return ("STAND-IN DATA. " if results.get("scorecard/stand_ins") else "") + subject


def _notes(results: Results) -> list[str]:
    return [*results.get("scorecard/stand_ins"), *RULES, *results.get("scorecard/notes")]


def totals(results: Results) -> Table:
    rows = results.get("scorecard/rows")

    def group(row: dict[str, Any]) -> str:
        return f"{row['paper']}, {'simulations' if row['kind'] in ('rate', 'quantile') else 'applications'}"

    def line(name: str, members: Sequence[dict[str, Any]]) -> list[str]:
        counts = Counter(row["verdict"] for row in members)
        comparable = len(members) - counts[VERDICTS[-1]]
        share = f"{1 - counts[DIFFERS] / comparable:.1%}" if comparable else ""
        return [name, str(len(members)), *(str(counts[verdict]) for verdict in VERDICTS), share]

    lines = [
        line(name, [row for row in rows if group(row) == name]) for name in dict.fromkeys(map(group, rows))
    ]
    header = ["", "Numbers", "Equal", "Within error", "Close", "Differs", "Not comparable", "Agree"]
    notes = ["Agree is the share of comparable numbers that do not differ.", *_notes(results)]
    return Table(_title(results, "Scorecard totals"), header, [*lines, line("All", rows)], notes)


def scorecard(results: Results, only_differences: bool = False) -> Table:
    def line(row: dict[str, Any]) -> list[str]:
        digits = row["digits"] + (row["kind"] != "choice" or row["digits"] > 0)
        ours = "" if row["ours"] is None else f"{row['ours']:z.{digits}f}"
        error = f"{row['error']:.{digits}f}" if row["error"] else ""
        return [
            row["paper"],
            row["place"],
            row["quantity"],
            row["published"],
            ours,
            error,
            row["verdict"],
            row["reason"],
        ]

    rows = [
        line(row)
        for row in results.get("scorecard/rows")
        if row["verdict"] == DIFFERS or not only_differences
    ]
    header = ["Paper", "Place", "Quantity", "Published", "Ours", "s.e.", "Verdict", "Cause or reason"]
    title = _title(
        results, "Published numbers that differ from ours" if only_differences else "The scorecard"
    )
    notes = ["s.e. is the standard error of the difference.", *_notes(results)]
    return Table(title, header, rows, notes, labels=2, wrapped={2: 0.24, 6: 0.11, 7: 0.26})


def column_order(results: Results) -> Table:
    evidence = results.get("scorecard/column_order")
    rows = [
        [name, str(fit["cells"]), str(fit["within"]), f"{fit['sum_of_squares']:.1f}"]
        for name, fit in evidence.items()
    ]
    header = ["VBS and WBS", "Cells", f"Within {STANDARD_ERRORS} s.e.", "Sum of squared z"]
    notes = [
        "The cells are the adaptive test's sizes in the designs that can be reproduced. z is the difference from "
        "ours over its standard error, so the right order gives a sum near the number of cells.",
        *(note for note in results.get("scorecard/notes") if note.startswith("BZ21")),
    ]
    return Table("The order of the bootstrap columns in BZ21 Tables 1-3", header, rows, notes)


def _conclusions(results: Results, study: str) -> Iterator[tuple[str, str, str]]:
    """Each question, its answer, and the evidence."""
    yield "Lag order by BIC", str(results.get(f"{study}/lags/selected/bic")), ""
    for step in ("pseudo_lr", "adaptive_lr"):
        for run in results.get(f"{study}/{step}/runs").values():
            yield (
                f"Rank by {METHODS[run['method']]} ({describe_pvalue(run | {'window': None, 'multiplier': None})}"
                + (f", {run['kernel']})" if run["window"] else ")"),
                str(run["rank"]),
                "",
            )
    subjects = {
        "diagnostics": "Residuals",
        "restrictions": "Restriction",
        "null_tests": "Cointegration",
        "nonlinear_tests": "Nonlinear model",
    }
    for step, subject in subjects.items():
        for label, run in results.get(f"{study}/{step}/runs").items():
            rejected = run["pvalue"] is not None and run["pvalue"] <= run["level"]
            yield (
                f"{subject}: {label}",
                "rejected" if rejected else "not rejected",
                f" ({probability(run['pvalue'])})",
            )


def changes(results: Results) -> Table:
    rows, notes = [], ["P-values in parentheses."]
    for study in results.studies:
        before, after = (results.get(f"{name}/data") for name in (f"paper:{study}", study))
        rows.append([f"{before['title']}: to {before['span'][1]}, and to {after['span'][1]}"])
        earlier = {question: rest for question, *rest in _conclusions(results, f"paper:{study}")}
        for question, answer, evidence in _conclusions(results, study):
            if question in earlier:
                rows.append(
                    [
                        question,
                        "".join(earlier[question]),
                        answer + evidence,
                        "yes" * (answer != earlier[question][0]),
                    ]
                )
        notes += [f"{after['title']}: {note}" for note in after["notes"]]
    stand_ins = results.stand_in_notes(*results.studies, *(f"paper:{study}" for study in results.studies))
    title = "STAND-IN DATA. " * bool(stand_ins) + "Conclusions in the paper and the latest vintage"
    return Table(
        title, ["Question", "Paper vintage", "Latest vintage", "Changes"], rows, stand_ins + notes, labels=4
    )
