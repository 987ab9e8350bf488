"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keep the result on disk, and run it without the GIL.

    Kernels are spread over cores by plain threads, never by Numba's `parallel=True`: without
    OpenMP or TBB, that aborts the process when two server threads call a kernel at once.
    """
    return cast(Function, numba.njit(nogil=True, cache=True)(function))


def step(function: Function) -> Function:
    """Compile `function` into the kernels that call it. It must not allocate or return arrays.

    A step has no entry point for Python and counts no references to its arrays, which saves both
    compile time and run time. Keep it in the file of its callers: Numba notices a change only in
    the file of the kernel that it cached.
    """
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(forceinline=True, **options)(function))
