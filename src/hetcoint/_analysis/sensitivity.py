"""How the rank changes with the lags, the deterministic case and the cures, one at a time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from hetcoint._analysis.cures import CURES
from hetcoint._analysis.verdict import rank_by
from hetcoint._bootstrap.plan import Plan
from hetcoint._checks.battery import CAUTIONS, run_checks
from hetcoint._errors import InputError
from hetcoint._model.model import Model, assemble
from hetcoint._model.terms import Terms
from hetcoint._options import Deterministic
from hetcoint._rank.result import RankResult
from hetcoint._volatility.options import PathOptions

CASES: tuple[Deterministic, ...] = ("restricted-constant", "constant", "restricted-trend")
MOST_DRAWS = 399
# These concern the series, whatever the model.
UNCHANGED = (*CAUTIONS, "stationary series", "I(2) series")


def _variants(model: Model) -> Iterator[tuple[str, int, Terms]]:
    lags, terms = model.layout.lags, model.terms
    for other in sorted({1, lags - 1, lags + 1, lags + 2} - {0, lags}):
        yield f"{other} lag{'s' * (other > 1)}", other, terms
    for case in CASES:
        if case != terms.deterministic:
            yield case, lags, replace(terms, deterministic=case)
    for name in CURES:
        if getattr(terms, name):
            without: dict[str, Any] = {name: None if name == "seasons" else ()}
            yield f"without {name}", lags, replace(terms, **without)


def _row(label: str, model: Model, test: RankResult) -> dict[str, Any]:
    failed = [check.name for check in run_checks(model, UNCHANGED) if check.verdict == "failed"]
    return {"model": label, "rank": test.rank, "pvalues": [each.pvalue for each in test.tests], "fails": failed}


def sensitivity(model: Model, test: RankResult, plan: Plan, early: bool = False) -> list[dict[str, Any]]:
    """The deciding `test` in the chosen model and its neighbours, at one bandwidth. Some may not fit the sample.
    With `early`, a neighbour's draws end once its decision is settled."""
    method: Any = test.method
    rows, plan = (
        [_row("as chosen", model, test)],
        replace(plan, draws=min(plan.draws, max(MOST_DRAWS, int(5 / plan.level)))),
    )
    smoothing = PathOptions(test.bandwidth or "cv")
    for label, lags, terms in _variants(model):
        try:
            variant = replace(assemble(model.frame, lags, terms), lag_criterion=model.lag_criterion)
            rows.append(_row(label, variant, rank_by(method, variant, plan, smoothing, early)))
        except InputError:
            continue
    return rows


def dissent(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """A finding, if models that pass their checks give another rank."""
    others = [row for row in rows[1:] if row["rank"] != rows[0]["rank"] and not row["fails"]]
    listing = ", ".join(f"{row['rank']} with {row['model']}".replace("with without", "without") for row in others)
    return [f"Other models that pass their checks give rank {listing}."] if others else []
