"""The verdict on each published number. The rules depend only on the kind of number."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.published import Published

EQUAL, WITHIN, CLOSE, DIFFERS, INCONCLUSIVE, NOT_COMPARABLE, UNREADABLE = VERDICTS = (
    "equal to the printed digits",
    "within simulation error",
    "close, on other data",
    "differs",
    "inconclusive",
    "not comparable",
    "unreadable",
)
AGREEING = (EQUAL, WITHIN, CLOSE)
SIMULATED = ("rate", "quantile")
STANDARD_ERRORS = 3
# On other data: a share of the published value, or for a p-value an amount beyond simulation error.
CLOSE_SHARE = {"statistic": 0.05, "estimate": 0.10}
CLOSE_PVALUE = 0.01
# For a rate or a p-value, a margin up to the first can always fail, and one above the second never counts.
NARROW_MARGIN, WIDE_MARGIN = 0.02, 0.10
RULES = (
    "Equal: the number is not simulated, and ours rounds to the published value.",
    f"Within simulation error: the gap is at most {STANDARD_ERRORS} standard errors of the difference, counting "
    "both simulations, plus the published rounding.",
    f"Close, on other data: within {CLOSE_SHARE['statistic']:.0%} for a statistic, {CLOSE_SHARE['estimate']:.0%} "
    f"or one last digit for an estimate, and {CLOSE_PVALUE} beyond simulation error for a p-value.",
    "Inconclusive: within a margin that is too wide to fail. Twice the published value would pass it too (for a rate, "
    f"if it is over {100 * NARROW_MARGIN:g} percentage points), or it is over {100 * WIDE_MARGIN:g} points.",
    "Unreadable: printed in the paper, but garbled in the machine-read text that we have.",
)
Row = dict[str, Any]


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


def _too_wide(entry: Published, margin: float) -> bool:
    if entry.kind == "quantile":
        return margin > abs(entry.value)
    return margin / entry.factor > min(max(entry.value / entry.factor, NARROW_MARGIN), WIDE_MARGIN)


def judge(entry: Published, ours: float, error: float) -> tuple[str, str]:
    """The verdict, and its cause or reason."""
    if entry.not_comparable:
        return NOT_COMPARABLE, entry.not_comparable
    gap, unit = abs(ours - entry.value), 10.0**-entry.digits
    allowed = STANDARD_ERRORS * error + (entry.step or unit) / 2 * (1 + 1e-9)
    if gap <= allowed and not entry.draws:
        return EQUAL, ""
    if gap <= allowed:
        return (INCONCLUSIVE, "The margin is too wide to fail.") if _too_wide(entry, allowed) else (WITHIN, "")
    if entry.other_data:
        share = CLOSE_SHARE.get(entry.kind, 0) * abs(entry.value)
        limit = {"pvalue": allowed + CLOSE_PVALUE, "estimate": max(share, 1.5 * unit)}.get(entry.kind, share)
        if gap <= limit:
            return CLOSE, entry.other_data
    unexplained = "No cause is established." + " About 1 simulated number in 370 is this far out by chance." * bool(
        error
    )
    return DIFFERS, entry.cause or entry.other_data or unexplained


def _row(entry: Published, results: Results) -> Row:
    ours, error, source = results.number(entry.key), 0.0, entry.key.split("/")[0]
    if not entry.legible:
        ours, verdict, reason = ours and ours * entry.factor, UNREADABLE, ""
    elif results.stand_in(source):
        ours, verdict, reason = None, NOT_COMPARABLE, "Only stand-in data were available."
    elif ours is None:
        verdict, reason = NOT_COMPARABLE, "This run's config does not compute it."
    else:
        ours, error = ours * entry.factor, difference_error(entry, results)
        verdict, reason = judge(entry, ours, error)
    about = {"paper": entry.paper, "place": entry.place, "quantity": entry.quantity, "kind": entry.kind}
    numbers = {"published": entry.text, "digits": entry.digits, "ours": ours, "error": error}
    origin = {"repair": entry.repair, "stored": bool(results.get(f"{source}/stored"))}
    return {**about, "key": entry.key, **numbers, "verdict": verdict, "reason": reason, **origin}


def distinct(published: Sequence[Published]) -> list[Published]:
    """A number that is printed twice counts where it first appears."""
    first = {entry.key: entry for entry in reversed(published)}
    return [entry for entry in published if first[entry.key] is entry]


def score(results: Results) -> list[Row]:
    return [_row(entry, results) for entry in distinct(results.published)]


def totals_in_words(rows: Sequence[Row], subject: str = "published numbers") -> str:
    counts = Counter(row["verdict"] for row in rows)
    repaired = sum(row["verdict"] in AGREEING and bool(row.get("repair")) for row in rows)
    return (
        f"Of {len(rows):,} {subject}: "
        + "; ".join(
            f"{counts[verdict]:,} {'different' if verdict == DIFFERS else verdict}"
            for verdict in VERDICTS
            if counts[verdict]
        )
        + "."
        + f" Of those that agree, {repaired} are compared only after a misprint is repaired." * bool(repaired)
    )


def column_order_evidence(results: Results) -> dict[str, dict[str, Any]]:
    """How well BZ21's sizes fit ours with its VBS and WBS columns exchanged, and as printed."""
    other, evidence = {"VBS": "WBS", "WBS": "VBS"}, {}
    for test, suffix in (("ALR", ""), ("PLR", ", pseudo-LR")):
        sizes = [
            entry
            for entry in distinct(results.published)
            if entry.key.startswith("bz21/") and f"/a0/{test}" in entry.key and not entry.not_comparable
            if results.number(entry.key) is not None
        ]
        printed = [replace(entry, key=entry.key[:-3] + other[entry.key[-3:]]) for entry in sizes]
        for name, entries in {"exchanged": sizes, "as printed": printed}.items():
            scores = [((results.number(e.key) or 0) - e.value) / difference_error(e, results) for e in entries]
            within, squares = sum(abs(each) <= STANDARD_ERRORS for each in scores), sum(each**2 for each in scores)
            evidence[name + suffix] = {"cells": len(scores), "within": within, "sum_of_squares": squares}
    return evidence
