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

from hetcoint._kernels.lanes import FUSE, WIDTH

SIDE = 3
_INDEX, _ADDRESS = ir.IntType(64), ir.IntType(8).as_pointer()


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
    wanted = [builder.add(first, _INDEX(step)) for step in range(SIDE)]
    last = builder.sub(count, _INDEX(1))
    return [builder.select(builder.icmp_signed("<", each, count), each, last) for each in wanted]


def _address(builder: Any, matrix: _Matrix, row: Any, column: Any, skipped: Any, kind: Any) -> Any:
    offset = builder.add(builder.mul(row, matrix.row_step), builder.mul(column, matrix.column_step))
    return builder.bitcast(builder.gep(matrix.data, [builder.add(offset, skipped)]), kind.as_pointer())


def _emit_block(
    builder: Any, kind: _Kind, matrices: list[_Matrix], indices: list[list[Any]], depth: Any, part: Any, vector: Any
) -> None:
    (out, left, right), (rows, columns), (skipped, plain) = matrices, indices, part

    def load(matrix: _Matrix, row: Any, column: Any) -> Any:
        if not (plain and matrix is right):
            return builder.load(_address(builder, matrix, row, column, skipped, vector), align=8)
        value = builder.load(_address(builder, matrix, row, column, _INDEX(0), vector.element))
        first = builder.insert_element(vector(None), value, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.count)(None))

    cells = list(product(rows, columns))
    sums = [cgutils.alloca_once_value(builder, vector([0.0] * vector.count)) for _ in cells]
    with cgutils.for_range(builder, depth) as loop:
        factors = [load(left, i, loop.index) for i in rows], [load(right, j, loop.index) for j in columns]
        for total, pair in zip(sums, product(*factors), strict=True):
            builder.store(builder.fadd(builder.load(total), builder.fmul(*pair, flags=FUSE), flags=FUSE), total)
    values = [builder.load(total) for total in sums]
    if kind.join:
        values = [getattr(builder, kind.join)(load(out, *cell), each) for cell, each in zip(cells, values, strict=True)]
    for cell, value in zip(cells, values, strict=True):
        builder.store(value, _address(builder, out, *cell, skipped, vector), align=8)


def _routine(module: Any, kind: _Kind, plain: bool, held: int) -> Any:
    """The product as one function of the module. A register holds `held` lanes."""
    shape = ir.FunctionType(ir.VoidType(), [_ADDRESS, _INDEX, _INDEX] * 3 + [_INDEX] * 3)
    function = cgutils.get_or_insert_function(module, shape, f"hetcoint_product_{kind.join}_{kind.lower}_{plain}")
    if not function.is_declaration:
        return function
    function.linkage = "linkonce_odr"
    function.attributes.add("noinline")
    builder, vector = ir.IRBuilder(function.append_basic_block()), ir.VectorType(ir.DoubleType(), held)
    matrices = [_Matrix(*function.args[first : first + 3]) for first in (0, 3, 6)]
    (height, breadth, depth), zero, side = function.args[9:], _INDEX(0), _INDEX(SIDE)
    with cgutils.for_range_slice(builder, zero, height, side) as (i, _):
        stop = builder.add(i, _INDEX(1)) if kind.lower else breadth
        with (
            cgutils.for_range_slice(builder, zero, stop, side) as (j, _),
            cgutils.for_range_slice(builder, zero, _INDEX(8 * WIDTH), _INDEX(8 * held)) as (skipped, _),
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
