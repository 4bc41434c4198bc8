"""How much of a figure's variance one key explains alone: Sobol's first-order index."""

import math

import numpy as np

from vehsim.kernel.records import Floats

_MOST_BINS = 32


class Factor:
    """The values of one key, in groups: a list's own, or equally likely bins of a distribution."""

    def __init__(self, values: Floats, is_drawn: bool) -> None:
        levels, self._groups = np.unique(values, return_inverse=True)
        self._values = values if is_drawn else None
        if is_drawn:
            bins = min(max(round(math.sqrt(len(levels)) / 3), 1), _MOST_BINS)
            self._groups = self._groups * bins // len(levels)

    def share(self, figure: Floats) -> float:
        """From the groups' means. A bin also has its own slope, or its width would be lost."""
        is_known = ~np.isnan(figure)
        centred, groups = figure[is_known] - figure[is_known].mean(), self._groups[is_known]
        counts = np.bincount(groups).clip(min=1)
        explained = (np.bincount(groups, centred) ** 2 / counts).sum()
        if self._values is not None:
            offsets = self._values[is_known]
            offsets = offsets - (np.bincount(groups, offsets) / counts)[groups]
            spreads = np.bincount(groups, offsets**2).clip(min=1e-300)
            explained += (np.bincount(groups, offsets * centred) ** 2 / spreads).sum()
        return min(float(explained / (centred @ centred)), 1.0)
