"""The outcome of one check."""

from dataclasses import dataclass, field
from typing import Any, Literal

from hetcoint._present.result import BULKY

Verdict = Literal["passed", "failed", "caution", "not checked"]


@dataclass(frozen=True)
class Check:
    """A "caution" concerns only p-values that are not from the wild bootstrap. `finding` names the cause, and
    `remedy` the keyword that cures it."""

    name: str
    verdict: Verdict
    statistic: float | None = None
    pvalue: float | None = None
    finding: str = ""
    remedy: str = ""
    # The value for the keyword that cures it; dates are row positions.
    _cure: Any = field(default=None, metadata=BULKY, repr=False)

    @property
    def warning(self) -> str:
        return f"{self.finding} {self.remedy}"


def keyword(name: str, value: str | int | tuple[str, ...]) -> str:
    """An option as it is typed in Python, and on the command line."""
    flag = f"--{name.replace('_', '-')}"
    if not isinstance(value, tuple):
        return f"{name}={value!r} ({flag} {value})".replace("'", '"')
    joined = ",".join(value)
    quoted = f'"{joined}"' if " " in joined else joined
    return f"{name}={[int(each) if each.isdecimal() else each for each in value]} ({flag} {quoted})".replace("'", '"')
