"""Hypotheses such as `beta[a,1] + 0.5 * beta[b,1] = 0`. They are matched by patterns, never evaluated."""

import math
import re
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from hetcoint._data.sample import match_name
from hetcoint._errors import InputError
from hetcoint._vecm.equations import Entries, Equations, Parameter

MAX_LENGTH = 20_000
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_TOKEN = re.compile(
    rf"\s*(?:(?P<parameter>alpha|beta)\s*\[(?P<name>.{{1,200}}?),\s*(?P<relation>\*|\d{{1,4}})\s*\]"
    rf"|(?P<number>{_NUMBER})|(?P<symbol>==|[-+*/=;]))",
    re.IGNORECASE,
)
_ALIASES = {"constant": "const", "intercept": "const"}


class _Entry(NamedTuple):
    parameter: Parameter
    row: int
    relation: int | None  # None stands for every relation


_Token = _Entry | float | str
# A sum of multiples of entries; the key None holds its constant.
_Sum = dict[_Entry | None, float]


def _unreadable(text: str, cause: str) -> InputError:
    return InputError(
        f"cannot read the hypothesis '{text[:200]}': {cause}. Write a linear equation such as "
        "beta[a,1] + beta[b,1] = 0 or alpha[a,*] = 0"
    )


def _entry(match: re.Match[str], entries: Entries) -> _Entry:
    parameter = cast(Parameter, match["parameter"].lower())
    names, name = getattr(entries, parameter), match["name"].strip()
    if name not in names:
        name = name.strip("'\"")
        name = _ALIASES[name] if name not in names and _ALIASES.get(name) in names else name
    row = names.index(match_name(name, names, f"row of {parameter}"))
    if match["relation"] == "*":
        return _Entry(parameter, row, None)
    if not 1 <= int(match["relation"]) <= entries.rank:
        raise InputError(
            f"'{match[0].strip()}' names relation {match['relation']}, but with rank {entries.rank} the "
            f"relations are numbered 1 to {entries.rank}"
        )
    return _Entry(parameter, row, int(match["relation"]) - 1)


def _tokens(text: str, entries: Entries) -> list[_Token]:
    tokens: list[_Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match:
            raise _unreadable(text, f"'{text[position:].strip()[:30]}' is not an entry, a number or a sign")
        if match["parameter"]:
            tokens.append(_entry(match, entries))
        else:
            tokens.append(float(match["number"]) if match["number"] else match["symbol"][0])
        position = match.end()
    return tokens


def _split(tokens: list[_Token], separator: str) -> list[list[_Token]]:
    cuts = [-1, *(position for position, token in enumerate(tokens) if token == separator), len(tokens)]
    return [tokens[first + 1 : last] for first, last in pairwise(cuts)]


def _sum(tokens: list[_Token], text: str) -> _Sum:
    total: _Sum = {}
    entry, factor, operator, wants_operand = None, 1.0, "*", True
    for token in [*tokens, "+"]:
        if token in ("+", "-") and not wants_operand:
            total[entry] = total.get(entry, 0.0) + factor
            entry, factor, operator, wants_operand = None, 1.0, "*", True
        if token in ("+", "-"):
            factor *= -1 if token == "-" else 1
        elif isinstance(token, str):
            if wants_operand:
                raise _unreadable(text, f"'{token}' has nothing before it")
            operator, wants_operand = token, True
        elif isinstance(token, _Entry):
            if entry is not None or operator == "/":
                raise _unreadable(text, "it is not linear in the entries")
            entry, wants_operand = token, False
        elif not wants_operand or not math.isfinite(token) or (operator == "/" and token == 0):
            raise _unreadable(text, f"the number {token:g} cannot stand where it does")
        else:
            factor *= token if operator == "*" else 1 / token
            operator, wants_operand = "*", False
    if not tokens or isinstance(tokens[-1], str):
        raise _unreadable(text, "a side of it is empty or ends in a sign")
    return total


def _equation(left: _Sum, right: _Sum, text: str, entries: Entries) -> tuple[Parameter, Equations]:
    net = {key: left.get(key, 0.0) - right.get(key, 0.0) for key in left | right}
    value = -net.pop(None, 0.0)
    terms = {entry: factor for entry, factor in net.items() if entry is not None}
    parameters = {entry.parameter for entry in terms}
    if len(parameters) != 1:
        raise _unreadable(text, "it links alpha with beta" if parameters else "it has no entry of alpha or beta")
    (parameter,) = parameters
    copies = entries.rank if any(entry.relation is None for entry in terms) else 1
    matrix = np.zeros((copies, entries.rank, len(getattr(entries, parameter))))
    for copy in range(copies):
        for entry, factor in terms.items():
            matrix[copy, copy if entry.relation is None else entry.relation, entry.row] += factor
    return parameter, Equations(matrix.reshape(copies, -1), np.full(copies, value))


def parse(text: str, entries: Entries) -> list[tuple[Parameter, Equations]]:
    """The equations in `text`, which may hold several, separated by semicolons."""
    if len(text) > MAX_LENGTH:
        raise _unreadable(text, f"it is longer than the limit of {MAX_LENGTH:,} characters")
    found = []
    for statement in filter(None, _split(_tokens(text.replace("−", "-").strip(), entries), ";")):
        sides = [_sum(side, text) for side in _split(statement, "=")]
        if len(sides) < 2:
            raise _unreadable(text, "it has no equals sign")
        found += [_equation(left, right, text, entries) for left, right in pairwise(sides)]
    return found
