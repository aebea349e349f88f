"""A Numba number that holds one value for each of eight draws.

Kernels are written as for one draw. Arithmetic on a `Lanes` value compiles to vector instructions, so that
Cholesky factors and iterations run across draws just as sums do. A draw that fails turns into NaN and
leaves its neighbours alone.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model, type_callable

from hetcoint._kernels.arrays import array_value, item_bytes

WIDTH = 8
_BYTES = 8 * WIDTH
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
FUSE = ("contract",)

Lanes: TypeAlias = Any
LaneArray: TypeAlias = Any


class _LanesType(types.Type):
    bitwidth = 8 * _BYTES

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Float | types.Integer) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Float) else None


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def broadcast(builder: Any, value: Any, vector: Any) -> Any:
    first = builder.insert_element(vector(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.count)(None))


@lower_cast(types.Number, _LanesType)
def _in_every_lane(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return broadcast(builder, context.cast(builder, value, source, types.float64), _VECTOR)


def _define(function: Any, arity: int, emit: Callable[..., Any], result: Any = _LANES) -> None:
    """Teach Numba `function` on Lanes; plain numbers among its arguments are broadcast."""

    def signature(*arguments: Any) -> Any:
        numeric = all(isinstance(each, _LanesType | types.Float | types.Integer) for each in arguments)
        return result(*[_LANES] * arity) if numeric and _LANES in arguments else None

    # Numba reads the typer's parameter list, so it cannot take *arguments.
    typers = {1: lambda a: signature(a), 2: lambda a, b: signature(a, b), 4: lambda a, b, c, d: signature(a, b, c, d)}
    type_callable(function)(lambda context: typers[arity])
    lower_builtin(function, *[_LANES] * arity)(lambda context, builder, _, values: emit(builder, *values))


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        shape = ir.FunctionType(_VECTOR, [_VECTOR])
        function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(function, [value])

    return emit


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, left, right: getattr(builder, name)(left, right, flags=FUSE)


def _constant(value: float) -> Any:
    return _VECTOR([value] * WIDTH)


def _select_less(builder: Any, left: Any, right: Any, chosen: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), chosen, otherwise)


def _any_less(builder: Any, left: Any, right: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered("<", left, right), ir.IntType(WIDTH))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


def _polynomial(builder: Any, value: Any, coefficients: list[float]) -> Any:
    """By Estrin's scheme, whose steps do not wait for one another as Horner's do."""
    terms = [_constant(coefficient) for coefficient in coefficients]
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2], strict=False)
        joined = [builder.fadd(builder.fmul(high, value, flags=FUSE), low, flags=FUSE) for low, high in pairs]
        terms, value = joined + terms[2 * len(joined) :], builder.fmul(value, value)
    return terms[0]


def _exp(builder: Any, value: Any) -> Any:
    """exp(x) = 2^k exp(x - k log 2) by a polynomial: the C library would take the lanes one at a time."""
    value = _select_less(builder, value, _constant(-700.0), _constant(-700.0), value)
    value = _select_less(builder, _constant(700.0), value, _constant(700.0), value)
    # Adding this rounds to an integer, and leaves k + 1023 in the low bits.
    rounder = _constant(1.5 * 2**52 + 1023)
    shifted = builder.fadd(builder.fmul(value, _constant(1 / math.log(2))), rounder)
    whole = builder.fmul(builder.fsub(shifted, rounder), _constant(math.log(2)), flags=FUSE)
    rest = builder.fsub(value, whole, flags=FUSE)
    series = _polynomial(builder, rest, [1 / math.factorial(power) for power in range(12)])
    exponent = builder.shl(builder.bitcast(shifted, _INTEGERS), _INTEGERS([52] * WIDTH))
    return builder.fmul(series, builder.bitcast(exponent, _VECTOR))


def _log(builder: Any, value: Any) -> Any:
    """log(2^k m) = k log 2 + 2 atanh((m - 1) / (m + 1)), with m between sqrt(1/2) and sqrt(2)."""
    bits, mantissa_bits = builder.bitcast(value, _INTEGERS), _INTEGERS([52] * WIDTH)
    power = builder.ashr(builder.sub(bits, builder.bitcast(_constant(0.5**0.5), _INTEGERS)), mantissa_bits)
    mantissa = builder.bitcast(builder.sub(bits, builder.shl(power, mantissa_bits)), _VECTOR)
    ratio = builder.fdiv(builder.fsub(mantissa, _constant(1.0)), builder.fadd(mantissa, _constant(1.0)))
    series = _polynomial(builder, builder.fmul(ratio, ratio), [2 / (2 * term + 1) for term in range(10)])
    whole = builder.fmul(builder.sitofp(power, _VECTOR), _constant(math.log(2)))
    result = builder.fadd(whole, builder.fmul(ratio, series))
    return _select_less(builder, _constant(0.0), value, result, _constant(math.nan))


def _sine(builder: Any, value: Any) -> Any:
    """sin(x) for |x| <= pi / 2."""
    terms = [(-1) ** term / math.factorial(2 * term + 1) for term in range(11)]
    return builder.fmul(value, _polynomial(builder, builder.fmul(value, value), terms))


def small_sine(angle: Lanes) -> Lanes:
    """The sine of an angle between -pi / 2 and pi / 2."""
    return math.sin(angle)


def where_less(left: Lanes, right: Lanes, chosen: Lanes, otherwise: Lanes) -> Lanes:
    """In each lane, `chosen` if left < right and `otherwise` if not, or if either is NaN."""
    return chosen if left < right else otherwise


def any_less(left: Lanes, right: Lanes) -> bool:
    """Whether left < right in some lane."""
    return bool(left < right)


for _name, _functions in {
    "fadd": (operator.add, operator.iadd),
    "fsub": (operator.sub, operator.isub),
    "fmul": (operator.mul, operator.imul),
    "fdiv": (operator.truediv, operator.itruediv),
}.items():
    for _function in _functions:
        _define(_function, 2, _arithmetic(_name))
_define(operator.neg, 1, lambda builder, value: builder.fneg(value))
_define(abs, 1, _llvm("fabs"))
_define(math.sqrt, 1, _llvm("sqrt"))
_define(math.log, 1, _log)
_define(small_sine, 1, _sine)
_define(math.exp, 1, _exp)
_define(where_less, 4, _select_less)
_define(any_less, 2, _any_less, types.boolean)


def _lane_array(dimensions: int) -> Any:
    return types.Array(_LANES, dimensions, "C", aligned=False)


def _view(source: Any, target: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        array = context.make_array(source)(context, builder, values[0])
        shape = [*cgutils.unpack_tuple(builder, array.shape), context.get_constant(types.intp, WIDTH)]
        view = array_value(context, builder, target, array.meminfo, array.data, shape[: target.ndim])
        return impl_ret_borrowed(context, builder, target, view)

    return target(source), emit


@intrinsic
def lanes(context: Any, array: Any) -> Any:
    """View a C-ordered float array whose last axis has length WIDTH as an array of Lanes."""
    if array.layout != "C" or array.dtype != types.float64:
        return None
    return _view(array, _lane_array(array.ndim - 1))


@intrinsic
def floats(context: Any, array: Any) -> Any:
    """The reverse of `lanes`, for returning an array to Python."""
    return _view(array, types.Array(types.float64, array.ndim + 1, "C"))


@intrinsic
def flat(context: Any, array: Any, number: Any) -> Any:
    """View the memory of a C-ordered array as a vector of another type of number."""
    target = types.Array(number.dtype, 1, "C")

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        source = context.make_array(array)(context, builder, values[0])
        size = builder.mul(source.nitems, source.itemsize)
        count = builder.udiv(size, size.type(item_bytes(target)))
        view = array_value(context, builder, target, source.meminfo, source.data, [count])
        return impl_ret_borrowed(context, builder, target, view)

    return (target(array, number), emit) if array.layout == "C" else None


def _allocate(target: Any, clear: bool, *others: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        extents = cgutils.unpack_tuple(builder, values[0])
        size = context.get_constant(types.intp, item_bytes(target))
        for extent in extents:
            size = builder.mul(size, extent)
        owner = context.nrt.meminfo_alloc_aligned(builder, size, _BYTES)
        data = context.nrt.meminfo_data(builder, owner)
        if clear:
            cgutils.memset(builder, data, size, 0)
        return array_value(context, builder, target, owner, data, extents)

    return target(types.UniTuple(types.intp, target.ndim), *others), emit


@intrinsic
def zeros(context: Any, shape: Any) -> Any:
    """A new array of Lanes, aligned with the cache lines and set to zero."""
    return _allocate(_lane_array(len(shape)), True)


@intrinsic
def empty(context: Any, shape: Any) -> Any:
    """As `zeros`, for an array that is about to be filled."""
    return _allocate(_lane_array(len(shape)), False)


@intrinsic
def plain_zeros(context: Any, shape: Any, number: Any) -> Any:
    """`np.zeros`, which would take Numba longer to compile than most helpers do."""
    return _allocate(types.Array(number.dtype, len(shape), "C"), True, number)
