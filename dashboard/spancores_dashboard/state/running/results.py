"""How one request uses the cache. Nobody writes a key: it is the function and its arguments.

A cached function is defined at the top level of a module, so all that it knows is its arguments,
and all of those are in the key. It therefore cannot give a stale result by depending on a setting
that someone forgot to name.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ParamSpec, TypeVar

from spancores_dashboard.state.running.store import Store

Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")


def key_of(function: Callable[..., Any], args: Sequence[Any], named: Mapping[str, Any]) -> Hashable:
    """The cache key of a call. An argument that holds data is represented by its `cache_key`."""
    if "<" in function.__qualname__:
        raise TypeError(f"{function.__qualname__} cannot be cached: define it at the top level.")
    values = (getattr(value, "cache_key", value) for value in (*args, *named.values()))
    return function, *named, *values


@dataclass(frozen=True)
class Results:
    """The server's `store`, as one request sees it.

    `used` collects the keys that the request has asked for, so that the store can keep them for
    the tab's next request. `seen` remembers each background result as the request first found it,
    so that it neither appears nor disappears halfway through a page.
    """

    store: Store
    used: set[Hashable] = field(default_factory=set)
    seen: dict[Hashable, Any] = field(default_factory=dict)

    def get(
        self,
        function: Callable[Arguments, Result],
        /,
        *args: Arguments.args,
        **named: Arguments.kwargs,
    ) -> Result:
        """The result of calling `function`, from the cache if it is there."""
        self.used.add(key := key_of(function, args, named))
        return self.store.get(key, lambda: function(*args, **named))
