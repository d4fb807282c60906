"""Checking input, and running a formula over a batch.

Inside the core a batch is stored components first, shape (n, *batch), so that each component is one contiguous array.
A formula is a *kernel*: it takes such arrays and returns the components of its result.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
# One array (or one scalar) per component.
Parts = Sequence[Any] | Array
Kernel = Callable[..., Parts]

# A kernel's temporaries for this many rows stay in the processor's cache.
BLOCK_ROWS = 8192
# Sums of squares in this range have neither overflowed nor lost digits to underflow.
_SAFE_SQUARES = (1e-280, 1e280)


def finite(values: ArrayLike, name: str, tail: tuple[int, ...] = ()) -> Array:
    """`values` as float64, refused unless it is real, finite and has a shape that ends in `tail`."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise ValueError("it holds complex numbers")
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be real numbers: {error}") from None
    if tail and array.shape[-len(tail) :] != tail:
        raise ValueError(f"{name} must have shape (..., {', '.join(map(str, tail))}), not {array.shape}")
    if not (array.size <= 4 and math.isfinite(sum(array.ravel().tolist()))) and not np.isfinite(array).all():
        raise ValueError(f"{name} contains {'NaN' if np.isnan(array).any() else 'infinity'}")
    return array


def parts_first(array: Array) -> Array:
    return array.T if array.ndim <= 2 else array.transpose(-1, *range(array.ndim - 1))


def parts_last(array: Array) -> Array:
    return array.T if array.ndim <= 2 else array.transpose(*range(1, array.ndim), 0)


def checked_parts(values: ArrayLike, name: str, count: int) -> Array:
    return parts_first(finite(values, name, (count,)))


def evaluate(kernel: Kernel, *operands: Array, last: bool = False) -> Array:
    """Run `kernel` over the operands' broadcast batch. The result has its components first, or `last`."""
    shape = _batch_shape(operands)
    if not shape:
        # Python's own floats are several times as quick as numpy's scalars.
        return np.array(kernel(*[operand.tolist() for operand in operands]), dtype=np.float64)
    rows = math.prod(shape)
    flat = [_flattened(operand, shape, rows) for operand in operands]
    result = target = None
    for start in range(0, max(rows, 1), BLOCK_ROWS):
        block = slice(start, start + BLOCK_ROWS)
        parts = kernel(*(_block(operand, block) for operand in flat))
        if target is None:
            result = np.empty((*shape, len(parts)) if last else (len(parts), *shape))
            target = result.reshape(rows, len(parts)).T if last else result.reshape(len(parts), rows)
        for index, part in enumerate(parts):
            target[index, block] = part
    assert result is not None
    return result


def _batch_shape(operands: Sequence[Array]) -> tuple[int, ...]:
    if len(operands) == 1:
        return operands[0].shape[1:]
    shapes = {operand.shape[1:] for operand in operands}
    if len(shapes) == 1:
        return shapes.pop()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(str(operand.shape[1:]) for operand in operands)
        raise ValueError(f"batches of shape {listed} do not broadcast together") from None


def _flattened(operand: Array, shape: tuple[int, ...], rows: int) -> Array:
    if operand.ndim == 1:
        return operand
    if operand.shape[1:] != shape:
        operand = parts_first(np.broadcast_to(parts_last(operand), (*shape, len(operand))))
    return operand.reshape(len(operand), rows)


def _block(operand: Array, block: slice) -> Parts:
    if operand.ndim == 1:
        return operand.tolist()  # type: ignore[no-any-return]
    view = operand[:, block]
    return view if view.strides[1] == view.itemsize else view.copy()


def dot(a: Parts, b: Parts) -> Any:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Parts, b: Parts) -> tuple[Any, Any, Any]:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def normalised(parts: Parts, name: str) -> Array:
    """Unit length from any length that a float can hold. Zero is refused."""
    parts = np.asarray(parts)
    squares = np.einsum("i...,i...->...", parts, parts)
    if not ((squares > _SAFE_SQUARES[0]) & (squares < _SAFE_SQUARES[1])).all():
        largest = np.abs(parts).max(axis=0)
        if not largest.all():
            raise ValueError(f"{name} is zero, so it has no direction")
        parts = parts / largest
        squares = np.einsum("i...,i...->...", parts, parts)
    unit: Array = parts / np.sqrt(squares)
    return unit


def unit_parts(values: ArrayLike, name: str, count: int = 3) -> Array:
    return evaluate(lambda parts: normalised(parts, name), checked_parts(values, name, count))
