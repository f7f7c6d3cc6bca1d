"""One least-recently-used cache for the whole core, bounded in bytes."""

import functools
import sys
import threading
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

CACHE_BYTES = 96 * 2**20

P = ParamSpec("P")
T = TypeVar("T")


def size_in_bytes(value: object) -> int:
    """The memory held by `value`: its arrays, containers and attributes, each counted once."""
    total, seen, stack = 0, set(), [value]
    while stack:
        part = stack.pop()
        if id(part) in seen or callable(part):
            continue
        seen.add(id(part))
        total += sys.getsizeof(part)
        if isinstance(part, np.ndarray):
            # A view keeps its whole base alive.
            if isinstance(part.base, np.ndarray):
                stack.append(part.base)
            elif part.base is not None:
                total += part.nbytes
        elif isinstance(part, tuple | list):
            stack.extend(part)
        elif isinstance(part, dict):
            stack.extend(part.values())
        elif hasattr(part, "__dict__"):
            stack.extend(vars(part).values())
    return total


class ByteCache:
    """A thread-safe mapping that drops the least recently used values to stay within `limit`."""

    def __init__(self, limit: int) -> None:
        self._values: LRUCache[Hashable, Any] = LRUCache(limit, getsizeof=size_in_bytes)
        self._lock = threading.Lock()

    @property
    def bytes_held(self) -> int:
        return int(self._values.currsize)

    def get(self, key: Hashable) -> Any:
        with self._lock:
            return self._values.get(key)

    def put(self, key: Hashable, value: object) -> None:
        with self._lock:
            try:
                self._values[key] = value
            except ValueError:  # larger than the whole cache: leave it out
                return

    def clear(self, where: Callable[[Any], bool] = lambda key: True) -> None:
        with self._lock:
            for key in [key for key in self._values if where(key)]:
                del self._values[key]


_CACHE = ByteCache(CACHE_BYTES)


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Remember results by argument. An argument's `cache_key`, if it has one, stands for it."""

    @functools.wraps(function)
    def remembering(*args: P.args, **kwargs: P.kwargs) -> T:
        values = (*args, *kwargs.values())
        key = (remembering, *kwargs, *(getattr(value, "cache_key", value) for value in values))
        result: T | None = _CACHE.get(key)
        if result is None:
            result = function(*args, **kwargs)
            _CACHE.put(key, result)
        return result

    return remembering


def clear_cache(*functions: Callable[..., Any]) -> None:
    """Forget every remembered result, or only those of the given cached functions."""
    _CACHE.clear(lambda key: not functions or key[0] in functions)
