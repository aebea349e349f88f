"""The source files that a script's results depend on, so that a change of code reruns just those results."""

import ast
import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
DATA_SUFFIXES = (".json", ".j2")


def _module_file(name: str) -> Path | None:
    base = PACKAGE.joinpath(*name.split(".")[1:])
    return next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)


@cache
def _public_modules() -> dict[str, str]:
    statements = ast.parse((PACKAGE / "__init__.pyi").read_text(encoding="utf-8")).body
    imports = (node for node in statements if isinstance(node, ast.ImportFrom))
    return {alias.name: f"hetcoint.{node.module}" for node in imports for alias in node.names}


@cache
def _direct(path: Path) -> frozenset[Path]:
    """The package's modules that a file imports, and the data files that it names."""
    modules, found = set(), set()
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and (node.module or "").split(".")[0] == "hetcoint":
            modules |= {str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)}
            if node.module == "hetcoint":
                modules |= {_public_modules().get(alias.name, "hetcoint") for alias in node.names}
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value.endswith(DATA_SUFFIXES):
            found.add(path.parent / node.value)
    return frozenset(file for file in found | set(map(_module_file, modules)) if file and file.is_file())


def sources_of(*entry_points: str | Path) -> set[Path]:
    """The given scripts or modules, and everything in the package that they import, however indirectly."""
    pending = [entry if isinstance(entry, Path) else _module_file(entry) for entry in entry_points]
    seen: set[Path] = set()
    while pending:
        path = pending.pop()
        if path and path not in seen:
            seen.add(path)
            pending += _direct(path) if path.suffix == ".py" else ()
    return seen


@cache
def code_digest(*entry_points: str | Path) -> str:
    digests = sorted(hashlib.sha256(path.read_bytes()).digest() for path in sources_of(*entry_points))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]
