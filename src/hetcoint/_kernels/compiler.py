"""A Numba pipeline with only the steps that kernels need, which compiles them in under half the usual time."""

from types import SimpleNamespace
from typing import Any, ClassVar

from llvmlite import binding
from numba import types
from numba.core import ir
from numba.core import typed_passes as typed
from numba.core import untyped_passes as untyped
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase
from numba.core.compiler_machinery import FunctionPass, PassManager, register_pass
from numba.extending import intrinsic

from hetcoint._kernels.lowering import ShortLower, extreme


def _extreme(comparison: str) -> Any:
    def of_integers(context: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return extreme(builder, comparison, *values)

        integers = isinstance(left, types.Integer) and isinstance(right, types.Integer)
        return (types.intp(types.intp, types.intp), emit) if integers else None

    return intrinsic(of_integers)


_EXTREMES = {"min": _extreme("<"), "max": _extreme(">")}


@register_pass(mutates_CFG=False, analysis_only=False)
class _PlainExtremes(FunctionPass):
    """Numba's own `min` and `max` are compiled afresh for each pair of types, and each literal is a type."""

    _name = "hetcoint_extremes"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for value in (statement.value for statement in block.find_insts(ir.Assign)):
                if isinstance(value, ir.Global) and value.name in _EXTREMES:
                    value.name, value.value = "extreme", _EXTREMES[value.name]
        return True


@register_pass(mutates_CFG=True, analysis_only=False)
class _ShortLowering(typed.NativeLowering):
    _name = "hetcoint_lowering"
    lowering_class = ShortLower


def _builder(library: Any, level: int) -> Any:
    options = binding.create_pipeline_tuning_options(speed_level=level)
    options.loop_unrolling, options.loop_vectorization = False, True  # our loops are short
    return binding.create_pass_builder(library._codegen._tm, options)


class _KernelLibrary(JITCodeLibrary):
    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.name.startswith("_ZN7cpython"):  # it only unpacks Python's arguments
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        builder, passes = _builder(self, 0), binding.create_new_module_pass_manager()
        passes.add_sroa_pass()
        passes.add_instruction_combine_pass()
        passes.add_simplify_cfg_pass()
        passes.add_refprune_pass()
        passes.run(module, builder)

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr:
                function.linkage = binding.Linkage.internal
        builder = _builder(self, 1)  # the higher levels make these kernels no faster
        passes = builder.getModulePassManager()
        passes.add_refprune_pass()
        passes.run(self._final_module, builder)


class _HelperLibrary(_KernelLibrary):
    """A helper is optimised, and becomes machine code, only as a part of each kernel that calls it."""

    codegen = SimpleNamespace(set_env=lambda name, environment: None)  # there is no machine code to tie it to

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


_STEPS = (
    *(untyped.TranslateByteCode, untyped.FixupArgs, untyped.IRProcessing, untyped.GenericRewrites, _PlainExtremes),
    *(typed.NopythonTypeInference, typed.IRLegalization, typed.AnnotateTypes, _ShortLowering, typed.NoPythonBackend),
)


class _Typing:
    """Numba's typing context, with a memory. It would try dozens of overloads each time that it meets `i + 1`."""

    _known: ClassVar[dict[Any, Any]] = {}

    def __init__(self, context: Any) -> None:
        self._context = context

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        if keywords or isinstance(function, types.Dispatcher):
            return self._context.resolve_function_type(function, arguments, keywords)
        if (key := (function, *arguments)) not in self._known:
            self._known[key] = self._context.resolve_function_type(function, arguments, keywords)
        return self._known[key]


class KernelCompiler(CompilerBase):
    def define_pipelines(self) -> list[PassManager]:
        state, manager = self.state, PassManager("hetcoint")
        library = _HelperLibrary if state.flags.no_cpython_wrapper else _KernelLibrary
        state.library = library(state.targetctx.codegen(), state.func_id.func_qualname)
        state.typingctx = _Typing(state.typingctx)
        state.library.enable_object_caching()
        for step in _STEPS:
            manager.add_pass(step)
        manager.finalize()
        return [manager]
