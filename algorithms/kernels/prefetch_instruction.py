"""What `prefetch` is compiled to. Importing this module tells numba."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from algorithms.kernels.prefetch import prefetch


@intrinsic
def _prefetch_address(_: object, address: types.Type) -> tuple[Any, Callable[..., None]]:
    def emit(_context: object, builder: ir.IRBuilder, _signature: object, values: list) -> None:
        word, pointer = ir.IntType(32), cgutils.voidptr_t
        signature = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], signature)
        for_reading, keep_close, data_cache = word(0), word(3), word(1)
        builder.call(
            hint, [builder.inttoptr(values[0], pointer), for_reading, keep_close, data_cache]
        )

    return types.void(types.intp), emit


@overload(prefetch, jit_options={"_nrt": False, "forceinline": True})
def _compiled_prefetch(array, index):  # type: ignore[no-untyped-def]
    return lambda array, index: _prefetch_address(
        types.intp(array.ctypes.data) + index * array.strides[0]
    )
