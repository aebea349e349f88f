"""Short LLVM code for what kernels consist of: loops over ranges, and indices into arrays.

Numba's general code for these is several times as long, and the time to compile follows that length. The price is one
rule: in a kernel an index is never negative, and a slice has no step.
"""

from functools import cache, partial
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.datamodel import default_manager
from numba.core.errors import UnsupportedError
from numba.core.ir import Assign, Del, Expr
from numba.core.ir_utils import get_definition, guard
from numba.core.lowering import Lower

from hetcoint._kernels.arrays import DATA, INDEX, OWNER, SHAPE, STRIDES, array_value, filled, item_bytes
from hetcoint._kernels.lanes import flat, floats, lanes

# Expressions, and calls, that only pass on what they are given.
_SELECTIONS = ("getitem", "static_getitem", "getattr", "exhaust_iter", "build_tuple")
_VIEWS = (lanes, floats, flat)


def extreme(builder: Any, comparison: str, left: Any, right: Any) -> Any:
    """Of two integers, the smaller for "<" and the larger for ">"."""
    return builder.select(builder.icmp_signed(comparison, left, right), left, right)


@cache
def _holds_array(kind: Any) -> bool:
    return default_manager[kind].contains_nrt_meminfo()


def _alignment(kind: Any) -> int:
    """An array of Lanes may be a view of NumPy's floats."""
    return min(item_bytes(kind), 8)


class ShortLower(Lower):
    def init(self) -> None:
        super().init()
        self._counting, self._borrowing = self.context, self.context.subtarget(enable_nrt=False)
        self._owners = self._find_owners()

    def _makes_array(self, value: Any) -> bool:
        operation = getattr(value, "op", None)
        if operation == "call":
            return getattr(guard(get_definition, self.func_ir, value.func), "value", None) not in _VIEWS
        return isinstance(value, Expr) and operation not in _SELECTIONS

    def _find_owners(self) -> set[str]:
        """The variables that may hold a new array. The others hold the caller's, and need not count references."""
        assignments = (each for block in self.blocks.values() for each in block.find_insts(Assign))
        of_arrays = [each for each in assignments if _holds_array(self.typeof(each.target.name))]
        sources = [(each.target.name, {variable.name for variable in each.list_vars()}) for each in of_arrays]
        owners = {each.target.name for each in of_arrays if self._makes_array(each.value)}
        while heirs := {name for name, others in sources if others & owners} - owners:
            owners |= heirs
        return owners

    def lower_inst(self, statement: Any) -> None:
        if isinstance(statement, Del) and statement.value not in self._owners:
            return
        borrowed = isinstance(statement, Assign) and statement.target.name not in self._owners
        self.context: Any = self._borrowing if borrowed else self._counting
        super().lower_inst(statement)
        self.context = self._counting

    def _integer(self, value: Any, kind: Any) -> Any:
        if isinstance(kind, types.IntegerLiteral) and kind.literal_value < 0:
            raise UnsupportedError("a kernel's index cannot count from the end", loc=self.loc)
        return self.context.cast(self.builder, value, kind, types.intp)

    def _indices(self, variable: Any) -> list[Any]:
        """Integers, and a pair (start, stop) for each slice."""
        kind, value, field = self.typeof(variable.name), self.loadvar(variable.name), self.builder.extract_value
        kinds = kind if isinstance(kind, types.BaseTuple) else [kind]
        values = [field(value, axis) for axis in range(len(kinds))] if kinds is kind else [value]
        if any(isinstance(each, types.SliceType) and each.has_step for each in kinds):
            raise UnsupportedError("a kernel's slice cannot have a step", loc=self.loc)
        return [
            (field(value, 0), field(value, 1)) if isinstance(kind, types.SliceType) else self._integer(value, kind)
            for value, kind in zip(values, kinds, strict=True)
        ]

    def _address(self, kind: Any, array: Any, indices: list[Any]) -> Any:
        builder, field = self.builder, self.builder.extract_value
        data = field(array, DATA)
        if kind.layout == "C":
            offset = indices[0]
            for axis in range(1, kind.ndim):
                offset = builder.mul(offset, field(array, [SHAPE, axis]), flags=["nsw"])
                offset = builder.add(offset, indices[axis], flags=["nsw"]) if axis < len(indices) else offset
            return builder.gep(data, [offset], inbounds=True)
        address = builder.bitcast(data, cgutils.voidptr_t)
        for axis, index in enumerate(indices):
            address = builder.gep(address, [builder.mul(index, field(array, [STRIDES, axis]), flags=["nsw"])])
        return builder.bitcast(address, data.type)

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        kind, result, builder = self.typeof(value.name), signature.return_type, self.builder
        if not isinstance(kind, types.Array):
            return super().lower_getitem(resty, expr, value, index, signature)
        array, indices, field = self.loadvar(value.name), self._indices(index), builder.extract_value
        address = self._address(kind, array, [each[0] if isinstance(each, tuple) else each for each in indices])
        if not isinstance(result, types.Array):
            return self.context.cast(builder, builder.load(address, align=_alignment(kind)), result, resty)
        kept = [axis for axis in range(kind.ndim) if axis >= len(indices) or isinstance(indices[axis], tuple)]
        shape, strides = ([field(array, [part, axis]) for axis in kept] for part in (SHAPE, STRIDES))
        for position, (start, stop) in enumerate(each for each in indices if isinstance(each, tuple)):
            length = builder.sub(extreme(builder, "<", stop, shape[position]), start)
            shape[position] = extreme(builder, ">", length, INDEX(0))
        view = array_value(self.context, builder, result, field(array, OWNER), address, shape, strides)
        self.incref(result, view)
        return self.context.cast(builder, view, result, resty)

    def lower_setitem(self, target_var: Any, index_var: Any, value_var: Any, signature: Any) -> None:
        kind, indices = self.typeof(target_var.name), self._indices(index_var)
        if len(indices) < kind.ndim or any(isinstance(each, tuple) for each in indices):
            raise UnsupportedError("a kernel sets one entry at a time", loc=self.loc)
        value = self.context.cast(self.builder, self.loadvar(value_var.name), self.typeof(value_var.name), kind.dtype)
        self.builder.store(value, self._address(kind, self.loadvar(target_var.name), indices), align=_alignment(kind))

    def lower_binop(self, resty: Any, expr: Any, op: Any) -> Any:
        """Numba would first look for three versions that are special to constant operands."""
        signature, cast = self.fndesc.calltypes[expr], partial(self.context.cast, self.builder)
        sides = zip((expr.lhs.name, expr.rhs.name), signature.args, strict=True)
        values = [cast(self.loadvar(name), self.typeof(name), kind) for name, kind in sides]
        return cast(self.context.get_function(op, signature)(self.builder, values), signature.return_type, resty)

    def lower_call(self, resty: Any, expr: Any) -> Any:
        function, builder = getattr(self.typeof(expr.func.name), "typing_key", None), self.builder
        kinds, values = [self.typeof(each.name) for each in expr.args], [self.loadvar(each.name) for each in expr.args]
        if function is len and isinstance(kinds[0], types.Array):
            return self.context.cast(builder, builder.extract_value(values[0], [SHAPE, 0]), types.intp, resty)
        if function is range and resty == types.range_state64_type:
            bounds = [self.context.cast(builder, *pair, types.intp) for pair in zip(values, kinds, strict=True)]
            start_stop_step = [INDEX(0), *bounds, INDEX(1)] if len(bounds) == 1 else [*bounds, INDEX(1)][:3]
            return filled(builder, self.context.get_value_type(resty)(None), start_stop_step)
        return super().lower_call(resty, expr)

    def lower_expr(self, resty: Any, expr: Any) -> Any:
        if expr.op not in ("getiter", "iternext", "pair_first", "pair_second", "getattr"):
            return super().lower_expr(resty, expr)
        kind, builder, field = self.typeof(expr.value.name), self.builder, self.builder.extract_value
        if expr.op == "getattr" and isinstance(kind, types.Array) and expr.attr == "shape":
            return field(self.loadvar(expr.value.name), SHAPE)
        if expr.op == "getiter" and kind == types.range_state64_type:
            start, stop, step = cgutils.unpack_tuple(builder, self.loadvar(expr.value.name), 3)
            counter = cgutils.alloca_once_value(builder, start)
            return filled(builder, self.context.get_value_type(resty)(None), [counter, stop, step])
        if expr.op == "iternext" and kind == types.range_iter64_type:
            counter, stop, step = cgutils.unpack_tuple(builder, self.loadvar(expr.value.name), 3)
            value, upwards = builder.load(counter), builder.icmp_signed(">", step, INDEX(0))
            builder.store(builder.add(value, step, flags=["nsw"]), counter)
            within = builder.select(upwards, *(builder.icmp_signed(side, value, stop) for side in "<>"))
            return filled(builder, self.context.get_value_type(resty)(None), [value, within])
        if kind == types.Pair(types.intp, types.boolean):
            return field(self.loadvar(expr.value.name), int(expr.op == "pair_second"))
        return super().lower_expr(resty, expr)
