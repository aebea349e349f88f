"""Matrix products of Lanes, where the kernels spend most of their time.

Each function takes (out, left, right), and its product is left @ right.T. The arrays may be slices or transposes, and
`right` may hold plain floats. The loops are emitted as LLVM code, so that nine sums at a time stay in registers: on a
processor with narrow ones, that means taking the lanes in two halves. Each lane's result is the same either way.
"""

from itertools import product
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from hetcoint._kernels.arrays import INDEX
from hetcoint._kernels.lanes import FUSE, WIDTH, broadcast

SIDE = 3
_ADDRESS = ir.IntType(8).as_pointer()


class _Matrix(NamedTuple):
    """The steps are in bytes."""

    data: Any
    row_step: Any
    column_step: Any


class _Kind(NamedTuple):
    """The LLVM instruction that joins the product to `out`, or none to overwrite it."""

    join: str | None
    lower: bool = False


def _indices(builder: Any, first: Any, count: Any) -> list[Any]:
    """Past the edge the last one is repeated, so its entries are computed twice, to the same value."""
    wanted = [builder.add(first, INDEX(step)) for step in range(SIDE)]
    last = builder.sub(count, INDEX(1))
    return [builder.select(builder.icmp_signed("<", each, count), each, last) for each in wanted]


def _rows(builder: Any, matrix: _Matrix, rows: list[Any], skipped: Any) -> list[Any]:
    return [builder.gep(matrix.data, [builder.add(builder.mul(row, matrix.row_step), skipped)]) for row in rows]


def _entries(builder: Any, matrix: _Matrix, rows: list[Any], columns: list[Any], kind: Any) -> list[Any]:
    """Their addresses, row by row."""
    offsets = [builder.mul(column, matrix.column_step) for column in columns]
    return [builder.bitcast(builder.gep(row, [offset]), kind.as_pointer()) for row, offset in product(rows, offsets)]


def _emit_block(
    builder: Any, kind: _Kind, matrices: list[_Matrix], indices: list[list[Any]], depth: Any, part: Any, vector: Any
) -> None:
    (out, left, right), (rows, columns), (skipped, plain) = matrices, indices, part
    starts = _rows(builder, left, rows, skipped), _rows(builder, right, columns, INDEX(0) if plain else skipped)

    def loaded(matrix: _Matrix, rows: list[Any], column: Any, kind: Any) -> list[Any]:
        values = [builder.load(address, align=8) for address in _entries(builder, matrix, rows, [column], kind)]
        return values if kind is vector else [broadcast(builder, value, vector) for value in values]

    sums = [cgutils.alloca_once_value(builder, vector([0.0] * vector.count)) for _ in range(SIDE * SIDE)]
    with cgutils.for_range(builder, depth) as loop:
        lefts = loaded(left, starts[0], loop.index, vector)
        rights = loaded(right, starts[1], loop.index, vector.element if plain else vector)
        for total, pair in zip(sums, product(lefts, rights), strict=True):
            builder.store(builder.fadd(builder.load(total), builder.fmul(*pair, flags=FUSE), flags=FUSE), total)
    cells = _entries(builder, out, _rows(builder, out, rows, skipped), columns, vector)
    values = [builder.load(total) for total in sums]
    if kind.join:  # all are read before any is written, since a cell may be repeated
        join = getattr(builder, kind.join)
        values = [join(builder.load(cell, align=8), value) for cell, value in zip(cells, values, strict=True)]
    for cell, value in zip(cells, values, strict=True):
        builder.store(value, cell, align=8)


def _routine(module: Any, kind: _Kind, plain: bool, held: int) -> Any:
    """The product as one function of the module. A register holds `held` lanes."""
    shape = ir.FunctionType(ir.VoidType(), [_ADDRESS, INDEX, INDEX] * 3 + [INDEX] * 3)
    function = cgutils.get_or_insert_function(module, shape, f"hetcoint_product_{kind.join}_{kind.lower}_{plain}")
    if not function.is_declaration:
        return function
    function.linkage = "linkonce_odr"
    function.attributes.add("noinline")
    builder, vector = ir.IRBuilder(function.append_basic_block()), ir.VectorType(ir.DoubleType(), held)
    matrices = [_Matrix(*function.args[first : first + 3]) for first in (0, 3, 6)]
    (height, breadth, depth), zero, side = function.args[9:], INDEX(0), INDEX(SIDE)
    with cgutils.for_range_slice(builder, zero, height, side) as (i, _):
        stop = builder.add(i, INDEX(1)) if kind.lower else breadth
        with (
            cgutils.for_range_slice(builder, zero, stop, side) as (j, _),
            cgutils.for_range_slice(builder, zero, INDEX(8 * WIDTH), INDEX(8 * held)) as (skipped, _),
        ):
            indices = [_indices(builder, i, height), _indices(builder, j, breadth)]
            _emit_block(builder, kind, matrices, indices, depth, (skipped, plain), vector)
    builder.ret_void()
    return function


def _product(kind: _Kind) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        arguments, shapes = [], []
        for array_type, value in zip(signature.args, values, strict=True):
            array = context.make_array(array_type)(context, builder, value)
            arguments += [builder.bitcast(array.data, _ADDRESS), *cgutils.unpack_tuple(builder, array.strides)]
            shapes.append(cgutils.unpack_tuple(builder, array.shape))
        held = WIDTH if "+avx512f" in context.codegen().magic_tuple()[2] else WIDTH // 2
        routine = _routine(builder.module, kind, signature.args[2].dtype == types.float64, held)
        builder.call(routine, [*arguments, shapes[1][0], shapes[2][0], shapes[1][1]])

    def matrix_product(context: Any, out: Any, left: Any, right: Any) -> Any:
        return types.none(out, left, right), emit

    return intrinsic(matrix_product)


set_product = _product(_Kind(None))
add_product = _product(_Kind("fadd"))
subtract_product = _product(_Kind("fsub"))
# For a symmetric product, of which only the lower triangle is then complete.
add_lower_product = _product(_Kind("fadd", lower=True))
