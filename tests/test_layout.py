"""The order of the package's imports."""

import ast

import pytest

from hetcoint.replication.dependencies import PACKAGE

# Each part imports only from itself and from the rows above it.
ORDER = (
    {"_blas", "_errors"},
    {"_options"},
    {"_keywords", "_quantiles"},
    {"_kernels", "_present"},
    {"_data"},
    {"_model"},
    {"_volatility"},
    {"_bootstrap"},
    {"_checks"},
    {"_vecm"},
    {"_rank", "_restrict", "_null", "_nonlinear", "_causality"},
    {"_analysis"},
    {"files"},
    {"hetcoint"},  # the public names, which may lead to any row above
    {"cli", "replication"},
    {"__main__", "snakemake"},
)
ROW = {part: row for row, parts in enumerate(ORDER) for part in parts}
SOURCES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py") if path != PACKAGE / "__init__.py")


def imported_parts(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import would escape this test"
            modules = [f"{node.module}.{alias.name}" for alias in node.names if alias.name != "__version__"]
        else:
            modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for top, *rest in (module.split(".") for module in modules):
            if top in ROW:
                yield rest[0] if top == "hetcoint" and rest and rest[0] in ROW else top


@pytest.mark.parametrize("part", sorted({path.parts[0].removesuffix(".py") for path in SOURCES}))
def test_a_part_imports_only_from_the_rows_above_it(part):
    upward = [
        f"{path} imports {other}"
        for path in SOURCES
        if path.parts[0].removesuffix(".py") == part
        for other in imported_parts((PACKAGE / path).read_text(encoding="utf-8"))
        if other != part and ROW[other] >= ROW[part]
    ]
    assert upward == []


def test_every_form_of_import_is_seen():
    source = "import hetcoint._rank.limit\nfrom hetcoint import _null, fit_vecm\ndef f():\n from hetcoint.cli import m"
    assert list(imported_parts(source)) == ["_rank", "_null", "hetcoint", "cli"]
