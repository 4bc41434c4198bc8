"""The error of a computation that could not be finished."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

ADVICE = "Check the scenario for a value or a unit that is far from a real one"


class SimulationError(RuntimeError):
    """The input was valid, but the equations could not be solved. The text gives advice."""


@contextmanager
def finite_or_advice(doubts: Sequence[str]) -> Iterator[None]:
    """Arithmetic that breaks down ends in advice, never in NaN. `doubts` name the suspects."""
    import numpy as np  # the command line imports this module at its start

    try:
        with np.errstate(divide="raise", invalid="raise", over="raise"):
            yield
    except SimulationError as error:
        raise SimulationError(" ".join([str(error), *doubts])) from None
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        advice = f"The numbers are too extreme to compute with. {ADVICE}."
        raise SimulationError(" ".join([advice, *doubts])) from error
