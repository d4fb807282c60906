"""Overlaps drawing frames with encoding them."""

from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")
# Enough to keep the encoder busy; any more would only take memory.
_WAITING = 2


def consume_on_thread(items: Iterable[T], consume: Callable[[int, T], None]) -> None:
    """Make items on this thread and consume them, in order, on another. An error on either side stops both."""
    pending: deque[Future[None]] = deque()
    pool = ThreadPoolExecutor(1)
    try:
        for number, item in enumerate(items):
            pending.append(pool.submit(consume, number, item))
            if len(pending) > _WAITING:
                pending.popleft().result()
        for future in pending:
            future.result()
    finally:
        pool.shutdown(cancel_futures=True)
