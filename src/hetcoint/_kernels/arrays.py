"""Numba's arrays as LLVM values."""

from functools import reduce
from typing import Any

from llvmlite import ir
from numba.core import cgutils

INDEX = ir.IntType(64)
# The positions of an array's fields.
OWNER, PARENT, DATA, SHAPE, STRIDES = 0, 1, 4, 5, 6


def filled(builder: Any, structure: Any, values: list[Any]) -> Any:
    for position, value in enumerate(values):
        structure = builder.insert_value(structure, value, position)
    return structure


def item_bytes(kind: Any) -> int:
    return kind.dtype.bitwidth // 8


def array_value(
    context: Any, builder: Any, kind: Any, owner: Any, data: Any, shape: list[Any], strides: list[Any] | None = None
) -> Any:
    """An array of type `kind` over `data`. Without `strides`, it is in C order."""
    structure, item = context.get_value_type(kind), INDEX(item_bytes(kind))
    if strides is None:
        strides = [item]
        for extent in shape[:0:-1]:
            strides.insert(0, builder.mul(strides[0], extent))
    count, parent = reduce(builder.mul, shape), structure.elements[PARENT](None)
    fields = [owner, parent, count, item, builder.bitcast(data, structure.elements[DATA])]
    return filled(
        builder, structure(None), [*fields, *(cgutils.pack_array(builder, each) for each in (shape, strides))]
    )
