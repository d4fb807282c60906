"""Keeps what has been read from files, so that labs stay pure functions and still read each file once."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

T = TypeVar("T")
_MOST_KEPT = 8
_kept: OrderedDict[tuple[Path, Hashable], Any] = OrderedDict()
_lock = Lock()


def read_once(file: Path, variant: Hashable, read: Callable[[], T]) -> T:
    """What `read` gives. A failure is kept too, and raised as ValueError each time."""
    key = (file, variant)
    with _lock:
        result = _kept.get(key)
    if result is None:
        result = _attempt(file, read)
    with _lock:
        _kept[key] = result
        _kept.move_to_end(key)
        if len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
    if isinstance(result, ValueError):
        raise result.with_traceback(None)
    return result


def forget(file: Path) -> None:
    """Opening a file again should show what it holds now."""
    with _lock:
        for key in [key for key in _kept if key[0] == file]:
            del _kept[key]


def _attempt(file: Path, read: Callable[[], T]) -> T | ValueError:
    try:
        if not file.is_file():
            return ValueError(f"the file {file} is missing")
        return read()
    except OSError as error:
        return ValueError(f"cannot read {file}: {error.strerror or error}")
    except ValueError as error:
        return error
