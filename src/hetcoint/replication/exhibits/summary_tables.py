"""Tables that look across studies: the scorecard, and what changes between the vintages."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from hetcoint._present.table import Table, probability
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.exhibits.study_tables import METHODS, describe_pvalue
from hetcoint.replication.published import PAPERS
from hetcoint.replication.scorecard import (
    AGREEING,
    DIFFERS,
    INCONCLUSIVE,
    RULES,
    SIMULATED,
    STANDARD_ERRORS,
    VERDICTS,
    Row,
)
from hetcoint.replication.stored import COMMAND


def _title(results: Results, subject: str) -> str:
    return ("STAND-IN DATA. " if results.get("scorecard/stand_ins") else "") + subject


def _tally(results: Results, title: str, group: Callable[[Row], str | None], notes: Sequence[str]) -> Table:
    rows = sorted(filter(group, results.get("scorecard/rows")), key=lambda row: row["kind"] in SIMULATED)

    def line(name: str | None, members: Sequence[Row]) -> list[str]:
        counts = Counter(row["verdict"] for row in members)
        agreeing = [row for row in members if row["verdict"] in AGREEING]
        judged = len(agreeing) + counts[DIFFERS] + counts[INCONCLUSIVE]
        share, repaired = (
            f"{len(agreeing) / judged:.1%}" if judged else "",
            sum(bool(row.get("repair")) for row in agreeing),
        )
        return [str(name), str(len(members)), *(str(counts[verdict]) for verdict in VERDICTS), share, str(repaired)]

    lines = [line(name, [row for row in rows if group(row) == name]) for name in dict.fromkeys(map(group, rows))]
    verdicts = ["Equal", "Within error", "Close", "Differs", "Inconclusive", "Not comparable", "Unreadable"]
    return Table(title, ["", "Numbers", *verdicts, "Agree", "After a repair"], [*lines, line("All", rows)], notes)


def totals(results: Results) -> Table:
    def group(row: Row) -> str:
        kind = "simulations" if row["kind"] in SIMULATED else "applications"
        return f"{PAPERS[row['paper']]}, {kind}{' (stored)' * row.get('stored', False)}"

    rows = results.get("scorecard/rows")
    repairs = dict.fromkeys(f"{PAPERS[row['paper']]}: {row['repair']}." for row in rows if row.get("repair"))
    notes = [
        *results.get("scorecard/stand_ins"),
        f"Each number counts once; {results.get('scorecard/repeats') or 0} of them are printed twice. Agree is the "
        "share that is equal, within error or close, of those and the ones that differ or are inconclusive.",
        f"After a repair: agreeing numbers that are compared only once a misprint is corrected. {' '.join(repairs)}",
        *RULES,
    ]
    if any(row.get("stored") for row in rows):
        notes.append(
            f"Stored: our rates at the papers' scale, not this run's. The command {COMMAND} computes them again."
        )
    return _tally(results, _title(results, "Scorecard totals"), group, notes)


def by_table(results: Results) -> Table:
    def group(row: Row) -> str | None:
        return f"{PAPERS[row['paper']]}, {row['place']}" if row["kind"] in SIMULATED else None

    return _tally(results, "The simulations, table by table", group, results.get("scorecard/notes"))


def _listing(results: Results, title: str, rows: Sequence[Row]) -> Table:
    """Causes are numbered and given once, in the notes."""
    reasons = list(dict.fromkeys(row["reason"] for row in rows if row["reason"]))

    def line(row: Row) -> list[str]:
        digits = row["digits"] + (row["kind"] != "choice")
        ours = "" if row["ours"] is None else f"{row['ours']:z.{digits}f}"
        error = f"{row['error']:.{digits}f}" if row["error"] else ""
        note = str(reasons.index(row["reason"]) + 1) if row["reason"] else ""
        verdict = row["verdict"] + " (stored)" * row.get("stored", False)
        return [PAPERS[row["paper"]], row["place"], row["quantity"], row["published"], ours, error, verdict, note]

    header = ["Paper", "Place", "Quantity", "Published", "Ours", "s.e.", "Verdict", "Cause"]
    notes = [*results.get("scorecard/stand_ins"), "s.e. is the standard error of the difference."]
    notes += [f"({number}) {reason}" for number, reason in enumerate(reasons, start=1)]
    return Table(
        _title(results, title), header, list(map(line, rows)), notes, labels=2, wrapped={0: 0.12, 2: 0.33, 6: 0.13}
    )


def scorecard(results: Results) -> Table:
    return _listing(results, "The scorecard", results.get("scorecard/rows"))


def differences(results: Results) -> Table:
    rows = [row for row in results.get("scorecard/rows") if row["verdict"] in (DIFFERS, INCONCLUSIVE)]
    return _listing(results, "Published numbers that differ from ours, or are inconclusive", rows)


def column_order(results: Results) -> Table:
    evidence = results.get("scorecard/column_order")
    rows = [
        [name, str(fit["cells"]), str(fit["within"]), f"{fit['sum_of_squares']:.1f}"] for name, fit in evidence.items()
    ]
    header = ["The two columns", "Cells", f"Within {STANDARD_ERRORS} s.e.", "Sum of squared z"]
    notes = [
        "The cells are the adaptive test's sizes, and then the pseudo-LR's, in the designs that can be reproduced. "
        "z is the difference from "
        "ours over its standard error, so the right order gives a sum near the number of cells."
    ]
    return Table("The order of the bootstrap columns in Boswijk and Zu (2021), Tables 1-3", header, rows, notes)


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
            yield (
                f"{subject}: {label}",
                "rejected" if run["rejected"] else "not rejected",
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
                    [question, "".join(earlier[question]), answer + evidence, "yes" * (answer != earlier[question][0])]
                )
        notes += [f"{after['title']}: {note}" for note in after["notes"]]
    stand_ins = results.stand_in_notes(*results.studies, *(f"paper:{study}" for study in results.studies))
    title = "STAND-IN DATA. " * bool(stand_ins) + "Conclusions in the paper and the latest vintage"
    return Table(title, ["Question", "Paper vintage", "Latest vintage", "Changes"], rows, stand_ins + notes, labels=4)
