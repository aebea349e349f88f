"""The user's bootstrap options, checked once and applied to any test."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from hetcoint._bootstrap import innovations
from hetcoint._bootstrap.cutoff import Cutoff
from hetcoint._bootstrap.loop import Draws, NullModel, Statistic, start_bootstrap
from hetcoint._bootstrap.workers import Workers, available_threads, hired
from hetcoint._options import MAX_DRAWS, Array, Multiplier, check_choice, check_integer, check_level, resolve_seed

Meanwhile = Callable[[], object]


@dataclass(frozen=True)
class Plan:
    scheme: str
    draws: int
    seed: int
    level: float
    multiplier: Multiplier
    threads: int
    workers: Workers = field(default_factory=Workers)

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

    @contextmanager
    def staffed(self) -> Iterator["Plan"]:
        """The plan with workers: those that it has, or else new ones until the block ends."""
        with hired(1 if self.workers.pool else self.threads) as workers:
            yield replace(self, workers=workers) if workers.pool else self

    def start(
        self,
        null: NullModel,
        statistic: Statistic,
        *,
        residuals: Array,
        roots: Array | None = None,
        key: Sequence[int] = (),
        cutoff: Cutoff | None = None,
    ) -> Callable[[], Draws]:
        """Resample `residuals`, or draw Gaussian innovations. All but the wild ones follow a path of `roots`."""
        if self.scheme == "wild":
            shocks = innovations.wild(residuals, self.multiplier)
        elif roots is None:
            shocks = innovations.iid(residuals)
        else:
            shocks = innovations.rescaled(residuals, roots) if self.scheme == "iid" else innovations.gaussian(roots)
        return start_bootstrap(
            null, shocks, statistic, self.workers, draws=self.draws, seed=self.seed, key=key, cutoff=cutoff
        )

    def run(self, null: NullModel, statistic: Statistic, meanwhile: Meanwhile = lambda: None, **options: Any) -> Draws:
        """`start`, and wait. This thread first runs `meanwhile`, while the others draw."""
        with self.staffed() as plan:
            drawing = plan.start(null, statistic, **options)
            meanwhile()
            return drawing()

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
