"""The user's bootstrap options, checked once and applied to any test."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.loop import Draws, NullModel, available_threads, bootstrap
from hetcoint._options import MAX_DRAWS, Array, Multiplier, check_choice, check_integer, check_level, resolve_seed


@dataclass(frozen=True)
class Plan:
    scheme: str
    draws: int
    seed: int
    level: float
    multiplier: Multiplier
    threads: int

    @classmethod
    def checked(
        cls, scheme: str, draws: int, seed: int | None, level: float, multiplier: Multiplier, threads: int | None
    ) -> "Plan":
        check_choice("multiplier", multiplier, Multiplier)
        return cls(
            scheme,
            check_integer("draws", draws, 1, MAX_DRAWS),
            resolve_seed(seed),
            check_level(level),
            multiplier,
            available_threads() if threads is None else check_integer("threads", threads, 1, 1024),
        )

    def run(
        self,
        null: NullModel,
        statistic: Callable[[Array], Sequence[Array]],
        *,
        residuals: Array,
        roots: Array | None = None,
        key: Sequence[int] = (),
    ) -> Draws:
        """Resample `residuals`, or draw Gaussian innovations. All but the wild ones follow a path of `roots`."""
        if self.scheme == "wild":
            shocks = innovations.wild(residuals, self.multiplier)
        elif roots is None:
            shocks = innovations.iid(residuals)
        else:
            shocks = innovations.rescaled(residuals, roots) if self.scheme == "iid" else innovations.gaussian(roots)
        return bootstrap(null, shocks, statistic, draws=self.draws, seed=self.seed, key=key, threads=self.threads)

    def problems(self) -> list[str]:
        if self.scheme != "none" and 1 / (1 + self.draws) > self.level:
            return [f"With {self.draws} draws no p-value can reach the level {self.level:g}; use more draws."]
        return []

    def describe(self) -> dict[str, Any]:
        """The fields that every result with a simulated p-value carries."""
        simulated = self.scheme != "none"
        return {
            "bootstrap": self.scheme,
            "draws": self.draws if simulated else 0,
            "seed": self.seed if simulated else None,
            "multiplier": self.multiplier if self.scheme == "wild" else None,
            "level": self.level,
        }
