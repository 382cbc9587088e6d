"""Each kernel is optimised once, as a whole, and each function beneath it is translated once.

Left alone, Numba optimises and emits machine code for every function together with all that it
calls, and does so again for each set of options among its callers. This rests on private parts of
Numba, so pyproject.toml bounds its version, and tests/arrays/test_kernel_cache.py fails when they
change.
"""

import gc
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typing.templates import AbstractTemplate, infer_global


class _Library(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Numba's way would also set up its passes for each function that is only declared."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class _CalleeLibrary(_Library):
    """Code that never runs by itself, and waits for a kernel to link it."""

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def finalize(self) -> None:
        self._finalized = True


class _KernelLibrary(_Library):
    def finalize(self) -> None:
        callees_first: dict[Any, None] = {}

        def visit(library: Any) -> None:
            for callee in library._linking_libraries:
                if callee not in callees_first and isinstance(callee, _CalleeLibrary):
                    visit(callee)
                callees_first.setdefault(callee)

        visit(self)
        # The linker takes from a library only what the code linked so far calls.
        self._linking_libraries = list(reversed(callees_first))
        super().finalize()

    def _optimize_final_module(self) -> None:
        # From a function that no one else can call, LLVM drops the arguments that it does not use.
        for function in self._final_module.functions:
            if function.linkage == llvm.Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = llvm.Linkage.internal
        # Numba would run a lesser round first, which buys these kernels no speed.
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


def _on_a_long_stack(function: Callable[[Any], Any], argument: Any) -> Any:
    """CPython takes its stack from the system 16 kB at a time, and returns each piece at once.

    The compiler's deep calls would spend a sixth of the time on that. A frame of a megabyte gets a
    piece of two, and the calls beneath it use the rest.
    """
    return function(argument)


_on_a_long_stack.__code__ = _on_a_long_stack.__code__.replace(co_stacksize=2**17)


class KernelCompiler(Compiler):  # type: ignore[misc]
    library_class: type[_Library] = _KernelLibrary

    def define_pipelines(self) -> Any:
        state = self.state
        state.library = self.library_class(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        return super().define_pipelines()

    def compile_extra(self, function: Any) -> Any:
        # Looking for garbage among the compiler's many objects would take a tenth of the time.
        if not gc.isenabled():
            return super().compile_extra(function)
        gc.disable()
        try:
            return _on_a_long_stack(super().compile_extra, function)
        finally:
            gc.enable()


class _CalleeCompiler(KernelCompiler):
    library_class = _CalleeLibrary


def let_kernels_call(function: Callable[..., Any], options: dict[str, object]) -> None:
    """Compile a function wherever a kernel names it. It stays a plain function for Python."""
    settings = {"_nrt": True, "forceinline": False, "no_cpython_wrapper": True, **options}
    dispatchers: list[Any] = []

    class Template(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            if not dispatchers:
                jit = numba.njit(pipeline_class=_CalleeCompiler, no_cfunc_wrapper=True, **settings)
                dispatchers.append(jit(function))
            return numba.typeof(dispatchers[0]).get_call_type(self.context, arguments, keywords)

        def get_impl_key(self, signature: Any) -> Any:
            return dispatchers[0].get_overload(signature)

    infer_global(function, numba.types.Function(Template))
