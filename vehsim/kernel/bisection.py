"""Finds where a yes-or-no answer changes. It has no slope that a root finder could use."""

from collections.abc import Callable


def bisected(
    is_past: Callable[[float], bool], low: float, high: float, halvings: int
) -> tuple[float, float]:
    """The narrowed bracket: `is_past` is false at its lower end and true at its upper one."""
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return low, high
