"""The fields that all results derived from a fit share."""

from dataclasses import dataclass
from typing import Any

from hetcoint._bootstrap.plan import Plan
from hetcoint._present.result import ModelResult


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Implied(ModelResult):
    """`method` and `rank` are the fit's. The intervals have that `coverage`, and rest on all but the `failed_draws`."""

    method: str
    rank: int
    coverage: float
    draws: int
    seed: int | None
    failed_draws: int

    def _settings(self) -> list[str]:
        drawn = f" Intervals: bootstrap, {self.draws} draws, seed {self.seed}." * bool(self.draws)
        return [*super()._settings(), f"Rank {self.rank}, {self.method} estimates.{drawn}"]


def drawing(plan: Plan, failed: int) -> dict[str, Any]:
    return {"coverage": round(1 - plan.level, 12), "draws": plan.draws, "seed": plan.seed, "failed_draws": failed}
