"""How kernels are compiled."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])

_uncached: list[str] = []


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keep the result on disk, and run it without the GIL.

    Kernels are spread over cores by plain threads, never by Numba's `parallel=True`: without
    OpenMP or TBB, that aborts the process when two server threads call a kernel at once.
    """
    try:
        return cast(Function, numba.njit(nogil=True, cache=True)(function))
    except RuntimeError:  # Numba found no folder that it may write to.
        if are_kept():
            logging.getLogger("spancores").warning(
                "No cache folder can be written, so spancores compiles its engine at every start. "
                "To keep it, set NUMBA_CACHE_DIR to a folder of your own."
            )
        _uncached.append(function.__name__)
        return cast(Function, numba.njit(nogil=True)(function))


def are_kept() -> bool:
    """Whether compiled kernels can be kept on disk for the next start."""
    return not _uncached


def is_compiled(kernel: Any) -> bool:
    """Whether `kernel` seems to have been compiled, in this process or an earlier one."""
    if not hasattr(kernel, "signatures") or kernel.signatures:  # With the JIT off it has none.
        return True
    folder = kernel.stats.cache_path
    return bool(folder) and any(Path(folder).glob(f"*.{kernel.__name__}-*.nbi"))


def step(function: Function) -> Function:
    """Compile `function` into the kernels that call it. It must not allocate or return arrays.

    A step has no entry point for Python and counts no references to its arrays, which saves both
    compile time and run time. Keep it in the file of its callers: Numba notices a change only in
    the file of the kernel that it cached.
    """
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(forceinline=True, **options)(function))
