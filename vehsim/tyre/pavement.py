"""Puts a tyre on a stretch of road."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Annotated

from vehsim.inputs.quantities import Friction, not_negative
from vehsim.inputs.table import Conflicts, Table, key, one_of, rule
from vehsim.kernel.bisection import bisected
from vehsim.tyre.law import Burckhardt, Kind, RoadFriction, TyreLaw, steady_friction

SURFACES = {
    "dry-asphalt": Burckhardt(1.2801, 23.99, 0.52),
    "wet-asphalt": Burckhardt(0.857, 33.822, 0.347),
    "dry-concrete": Burckhardt(1.1973, 25.168, 0.5373),
    "dry-cobbles": Burckhardt(1.3713, 6.4565, 0.6691),
    "wet-cobbles": Burckhardt(0.400, 33.71, 0.12),
    "snow": Burckhardt(0.1946, 94.129, 0.0646),
    "ice": Burckhardt(0.05, 306.39, 0.0),
    "gravel": Burckhardt(0.52, 20.0, -0.08),
}
_NEAR_PEAK = 0.9995  # a curve that only levels off has its peak where it gets this close


class Pavement(Table):
    """The friction of a stretch of road."""

    friction: Friction | None = key(
        "Peak friction coefficient. It wins over `surface`; a slip tyre's curve is scaled to it.",
        0.8,
        None,
        usual="0.02 to 3",
    )
    sliding_friction: Friction | None = key(
        "Friction coefficient of a sliding rigid tyre. By default the peak.", 0.7, None
    )
    surface: Annotated[str, one_of(SURFACES)] | None = key(
        f"One of {', '.join(f'`{name}`' for name in SURFACES)}.", "wet-asphalt", None
    )
    speed_sensitivity: Annotated[float, not_negative("a time per length", "s/m")] = key(
        "Makes friction fall as e^(−this × sliding speed), as it does on a wet road.",
        "0.02 s/m",
        "0 s/m",
        usual="0.001 to 0.1 s/m",
    )

    @rule
    def _slides_no_harder_than_it_grips(self) -> Conflicts:
        if self.sliding_friction and self.sliding_friction > (self.peak or math.inf):
            peak = f"{self.peak:.3g}"
            yield "sliding_friction", f"exceeds friction ({peak}), which is the peak. Lower it."

    @property
    def peak(self) -> float | None:
        """The peak friction coefficient; None if the tyre's own curve sets it."""
        if self.friction is None and self.surface is not None:
            return _unscaled_friction(TyreLaw(Kind.BURCKHARDT), SURFACES[self.surface], 1.0).peak_mu
        return self.friction

    def friction_of(self, tyre: TyreLaw, static_load: float) -> RoadFriction:
        peak = self.peak
        if tyre.kind == Kind.RIGID:
            assert peak is not None
            return RoadFriction(
                peak, self.sliding_friction or peak, speed_sensitivity=self.speed_sensitivity
            )
        load = static_load if tyre.formula.FNOMIN != 1 else 1.0  # for the cache's sake
        unscaled = _unscaled_friction(tyre, SURFACES[self.surface or "dry-asphalt"], load)
        scale = peak / unscaled.peak_mu if peak else 1.0
        return unscaled._replace(
            peak_mu=unscaled.peak_mu * scale,
            sliding_mu=unscaled.sliding_mu * scale,
            scale=scale,
            speed_sensitivity=self.speed_sensitivity,
        )


@lru_cache(maxsize=256)
def _unscaled_friction(tyre: TyreLaw, surface: Burckhardt, load: float) -> RoadFriction:
    unscaled = RoadFriction(0.0, 0.0, surface)

    def mu(slip: float) -> float:
        return steady_friction(tyre, unscaled, slip, load)

    top = _first_slip(lambda slip: mu(slip + 1e-7) <= mu(slip), 1.0)
    peak_slip = _first_slip(lambda slip: mu(slip) >= _NEAR_PEAK * mu(top), top)
    slope = (mu(1e-4) - mu(-1e-4)) / 2e-4
    return RoadFriction(mu(top), mu(1.0), surface, 1.0, peak_slip, mu(top) / slope)


def _first_slip(is_reached: Callable[[float], bool], highest: float) -> float:
    return bisected(is_reached, 0.0, highest, 24)[1]
