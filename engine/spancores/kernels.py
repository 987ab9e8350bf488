"""How kernels are compiled."""

import logging
import pickle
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
        dispatcher = numba.njit(nogil=True, cache=True)(function)
    except RuntimeError:  # Numba found no folder that it may write to.
        if are_kept():
            logging.getLogger("spancores").warning(
                "No cache folder can be written, so spancores compiles its engine at every start. "
                "To keep it, set NUMBA_CACHE_DIR to a folder of your own."
            )
        _uncached.append(function.__name__)
        return cast(Function, numba.njit(nogil=True)(function))
    if dispatcher is not function:  # With the JIT off, Numba hands the function back.
        _survive_a_damaged_cache(dispatcher)
    return cast(Function, dispatcher)


def _survive_a_damaged_cache(dispatcher: Any) -> None:
    """Make `dispatcher` compile again if its cache is emptied or cut off, as by a power failure.

    Numba calls `compile` for each new signature, whether Python or another kernel asks for it, and
    lets the error of an unreadable file through. Without its index, it writes every file anew.
    """
    load_or_compile = dispatcher.compile

    def compile_even_so(signature: object) -> object:
        try:
            return load_or_compile(signature)
        except (EOFError, pickle.UnpicklingError):
            for index in Path(dispatcher.stats.cache_path).glob(f"*.{dispatcher.__name__}-*.nbi"):
                index.unlink(missing_ok=True)
        return load_or_compile(signature)

    dispatcher.compile = compile_even_so


def are_kept() -> bool:
    """Whether compiled kernels can be kept on disk for the next start."""
    return not _uncached


def step(function: Function) -> Function:
    """Compile `function` into the kernels that call it. It must not allocate or return arrays.

    A step has no entry point for Python and counts no references to its arrays, which saves both
    compile time and run time. Keep it in the file of its callers: Numba notices a change only in
    the file of the kernel that it cached.
    """
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(Function, numba.njit(forceinline=True, **options)(function))
