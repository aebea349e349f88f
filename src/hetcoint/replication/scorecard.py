"""The verdict on each published number. The rules depend only on the kind of number."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.published import Published

EQUAL, WITHIN, CLOSE, DIFFERS, NOT_COMPARABLE = VERDICTS = (
    "equal to the printed digits",
    "within simulation error",
    "close, on other data",
    "differs",
    "not comparable",
)
STANDARD_ERRORS = 3
# On other data: a share of the published value, or for a p-value an amount beyond simulation error.
CLOSE_SHARE = {"statistic": 0.05, "estimate": 0.10}
CLOSE_PVALUE = 0.01
RULES = (
    "Equal: ours rounds to the published value.",
    f"Within simulation error: the gap is at most {STANDARD_ERRORS} standard errors of the difference, counting "
    "both simulations, plus the published rounding.",
    f"Close, on other data: within {CLOSE_SHARE['statistic']:.0%} for a statistic, {CLOSE_SHARE['estimate']:.0%} "
    f"or one last digit for an estimate, and {CLOSE_PVALUE} beyond simulation error for a p-value.",
)


def difference_error(entry: Published, results: Results) -> float:
    """The standard error of ours less theirs, in the paper's units; zero for a number that is not simulated."""
    if not entry.draws:
        return 0.0
    cell = results.get(entry.key)
    ours = cell["se"] if isinstance(cell, dict) else results.get(f"{entry.key}_se") or 0.0
    if isinstance(cell, dict) and not cell["binomial"]:
        theirs = ours * math.sqrt(cell["replications"] / entry.draws)
    else:
        share = min(max(entry.value / entry.factor, 1 / entry.draws), 1 - 1 / entry.draws)
        theirs = math.sqrt(share * (1 - share) / entry.draws)
    return entry.factor * math.hypot(ours, theirs)


def judge(entry: Published, ours: float, error: float) -> tuple[str, str]:
    """The verdict, and its cause or reason."""
    if entry.not_comparable:
        return NOT_COMPARABLE, entry.not_comparable
    gap, unit = abs(ours - entry.value), 10.0**-entry.digits
    if gap <= unit / 2 * (1 + 1e-9):
        return EQUAL, ""
    allowed = STANDARD_ERRORS * error + (entry.step or unit) / 2
    if error and gap <= allowed:
        return WITHIN, ""
    if entry.other_data:
        share = CLOSE_SHARE.get(entry.kind, 0) * abs(entry.value)
        limit = {"pvalue": allowed + CLOSE_PVALUE, "estimate": max(share, 1.5 * unit)}.get(entry.kind, share)
        if gap <= limit:
            return CLOSE, entry.other_data
    unexplained = "No cause is established." + " About 1 simulated number in 370 is this far out by chance." * bool(
        error
    )
    return DIFFERS, entry.cause or entry.other_data or unexplained


def _row(entry: Published, results: Results) -> dict[str, Any]:
    ours, error, study = results.number(entry.key), 0.0, entry.key.split("/")[0]
    if results.stand_in(study):
        ours, verdict, reason = None, NOT_COMPARABLE, "Only stand-in data were available."
    elif ours is None:
        verdict, reason = NOT_COMPARABLE, "This run's config does not compute it."
    else:
        ours, error = ours * entry.factor, difference_error(entry, results)
        verdict, reason = judge(entry, ours, error)
    about = {"paper": entry.paper, "place": entry.place, "quantity": entry.quantity, "kind": entry.kind}
    numbers = {"published": entry.text, "digits": entry.digits, "ours": ours, "error": error}
    return {**about, "key": entry.key, **numbers, "verdict": verdict, "reason": reason}


def score(results: Results) -> list[dict[str, Any]]:
    return [_row(entry, results) for entry in results.published]


def totals_in_words(rows: Sequence[dict[str, Any]]) -> str:
    counts = Counter(row["verdict"] for row in rows)
    return f"Of {len(rows)} published numbers: " + "; ".join(f"{counts[v]} {v}" for v in VERDICTS) + "."


def column_order_evidence(results: Results) -> dict[str, dict[str, Any]]:
    """How well BZ21's adaptive-test sizes fit ours with its VBS and WBS columns exchanged, and as printed."""
    sizes = [
        entry
        for entry in {entry.key: entry for entry in results.published}.values()
        if entry.key.startswith("bz21/") and "/a0/ALR" in entry.key and not entry.not_comparable
        if results.number(entry.key) is not None
    ]
    other = {"VBS": "WBS", "WBS": "VBS"}
    readings = {"exchanged": sizes, "as printed": [replace(e, key=e.key[:-3] + other[e.key[-3:]]) for e in sizes]}
    evidence = {}
    for name, entries in readings.items():
        scores = [((results.number(e.key) or 0) - e.value) / difference_error(e, results) for e in entries]
        within = sum(abs(each) <= STANDARD_ERRORS for each in scores)
        evidence[name] = {"cells": len(scores), "within": within, "sum_of_squares": sum(each**2 for each in scores)}
    return evidence
