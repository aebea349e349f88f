"""Hypotheses such as `beta[a,1] + 0.5 * beta[b,1] = 0`. They are matched by patterns, never evaluated."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from hetcoint._data.sample import match_name
from hetcoint._errors import InputError
from hetcoint._vecm.equations import Entries, Equations, Parameter

MAX_LENGTH = 20_000
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_TOKEN = re.compile(
    rf"\s*(?:(?P<parameter>[a-z_]{{1,12}})\s*\[(?P<name>.{{1,200}}?),\s*(?P<relation>\*|\d{{1,4}})\s*\]"
    rf"|(?P<number>{_NUMBER})|(?P<symbol>==|[-+*/=;]))",
    re.IGNORECASE,
)
_ALIASES = {"constant": "const", "intercept": "const"}


class _Entry(NamedTuple):
    parameter: str
    row: int
    relation: int | None  # None stands for every relation


# For each parameter, the names of its rows and the number of its columns.
Shapes = Mapping[str, tuple[list[str], int]]
_Token = _Entry | float | str
# A sum of multiples of entries; the key None holds its constant.
_Sum = dict[_Entry | None, float]


def _unreadable(text: str, cause: str) -> InputError:
    return InputError(
        f"cannot read the hypothesis '{text[:200]}': {cause}. Write a linear equation such as "
        "beta[a,1] + beta[b,1] = 0 or alpha[a,*] = 0"
    )


def _entry(match: re.Match[str], shapes: Shapes) -> _Entry:
    parameter = match["parameter"].lower()
    (names, count), name = shapes[parameter], match["name"].strip()
    if name not in names:
        name = name.strip("'\"")
        name = _ALIASES[name] if name not in names and _ALIASES.get(name) in names else name
    row = names.index(match_name(name, names, f"row of {parameter}"))
    if match["relation"] == "*":
        return _Entry(parameter, row, None)
    if not 1 <= int(match["relation"]) <= count:
        kind, limit = ("relation", f"with rank {count} the") if parameter in ("alpha", "beta") else ("column", "its")
        raise InputError(
            f"'{match[0].strip()}' names {kind} {match['relation']}, but {limit} {kind}s are numbered 1 to {count}"
        )
    return _Entry(parameter, row, int(match["relation"]) - 1)


def _tokens(text: str, shapes: Shapes) -> list[_Token]:
    tokens: list[_Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match or (match["parameter"] and match["parameter"].lower() not in shapes):
            raise _unreadable(text, f"'{text[position:].strip()[:30]}' is not an entry, a number or a sign")
        if match["parameter"]:
            tokens.append(_entry(match, shapes))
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


def _statements(text: str, shapes: Shapes) -> Iterator[tuple[dict[_Entry, float], float]]:
    """Each equation's multiples of entries, and its right-hand side. Semicolons separate several."""
    if len(text) > MAX_LENGTH:
        raise _unreadable(text, f"it is longer than the limit of {MAX_LENGTH:,} characters")
    for statement in filter(None, _split(_tokens(text.replace("−", "-").strip(), shapes), ";")):
        sides = [_sum(side, text) for side in _split(statement, "=")]
        if len(sides) < 2:
            raise _unreadable(text, "it has no equals sign")
        for left, right in pairwise(sides):
            net = {key: left.get(key, 0.0) - right.get(key, 0.0) for key in left | right}
            yield {entry: factor for entry, factor in net.items() if entry is not None}, -net.get(None, 0.0)


def _equations(terms: dict[_Entry, float], value: float, text: str, shapes: Shapes) -> Equations:
    """On the columns of all the parameters in `shapes`, stacked. A star makes one equation for each column."""
    counts = {shapes[entry.parameter][1] for entry in terms if entry.relation is None}
    if len(counts) > 1:
        raise _unreadable(text, "its stars stand for different numbers of columns")
    copies = counts.pop() if counts else 1
    blocks = {parameter: np.zeros((copies, count, len(names))) for parameter, (names, count) in shapes.items()}
    for copy in range(copies):
        for entry, factor in terms.items():
            blocks[entry.parameter][copy, copy if entry.relation is None else entry.relation, entry.row] += factor
    matrix = np.hstack([block.reshape(copies, math.prod(block.shape[1:])) for block in blocks.values()])
    return Equations(matrix, np.full(copies, value))


def parse(text: str, entries: Entries) -> list[tuple[Parameter, Equations]]:
    """The equations in `text`, each on alpha or on beta."""
    shapes, found = {"alpha": (entries.alpha, entries.rank), "beta": (entries.beta, entries.rank)}, []
    for terms, value in _statements(text, shapes):
        parameters = {entry.parameter for entry in terms}
        if len(parameters) != 1:
            raise _unreadable(text, "it links alpha with beta" if parameters else "it has no entry of alpha or beta")
        (parameter,) = parameters
        found.append((cast(Parameter, parameter), _equations(terms, value, text, {parameter: shapes[parameter]})))
    return found


def parse_linked(text: str, shapes: Shapes) -> Equations:
    """The equations in `text`, which may link any of the parameters."""
    none = Equations.none(sum(len(names) * count for names, count in shapes.values()))
    return sum((_equations(*statement, text, shapes) for statement in _statements(text, shapes)), none)
