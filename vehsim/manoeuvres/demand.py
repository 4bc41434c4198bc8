"""How hard the driver brakes."""

from typing import Annotated, Literal

from vehsim.inputs.pairs import Pairs, one_or_pairs, rising
from vehsim.inputs.quantities import DurationOrZero, Force, Motion, Quantity, Torque
from vehsim.inputs.table import Conflicts, key, rule
from vehsim.manoeuvres.base import BaseManoeuvre
from vehsim.manoeuvres.phase import Control

_CONTROLS = {
    "deceleration": Control.DECELERATION,
    "pressure": Control.PRESSURE,
    "pedal_force": Control.PEDAL,
    "torque": Control.TORQUE,
    "force": Control.FORCE,
}
_WORDS = {"limit": Control.LIMIT, "threshold": Control.THRESHOLD}

Deceleration = Annotated[
    float | Literal["limit"],
    Motion(above=0, words=("limit",), measures="a deceleration", unit="m/s^2"),
]
LinePressure = Annotated[
    float | Literal["threshold"],
    Quantity(at_least=0, words=("threshold",), measures="a pressure", unit="Pa"),
]
_PedalTable = Annotated[tuple[tuple[DurationOrZero, Force], ...], rising(most=100_000)]
PedalForce = Annotated[Force | _PedalTable, one_or_pairs(Force, _PedalTable)]


class Demand(BaseManoeuvre):
    deceleration: Deceleration | None = key(
        'Demand: a deceleration, met through the installed brakes; or `"limit"`, every axle at '
        "its adhesion limit whatever the installed balance.",
        "0.5 g",
        None,
        usual="0.02 to 70 m/s²",
    )
    pressure: LinePressure | None = key(
        'Demand: a line pressure; or `"threshold"`, the highest that locks no wheel.',
        "30 bar",
        None,
        usual="0.1 to 1000 bar",
    )
    pedal_force: PedalForce | None = key(
        "Demand: the force on the pedal; or pairs of time and force, linear between and level "
        "beyond. Time counts from the end of the reaction time.",
        "150 N",
        None,
        usual="1 to 3000 N",
    )
    torque: Torque | None = key("Demand on a dyno: the brake's torque.", "990 N m", None)
    force: Force | None = key("Demand on a dyno: the force on one pad.", "9.5 kN", None)

    @rule
    def _has_one_demand(self) -> Conflicts:
        given = self._given_demands()
        if not given:
            yield (
                "deceleration",
                f"missing. Give one demand out of {', '.join(_CONTROLS)}. "
                'Example: deceleration = "0.5 g"',
            )
        elif len(given) > 1:
            yield (
                given[-1],
                f"{' and '.join(given)} are each a demand, and only one can be followed. Remove "
                f'the other; {given[0]} = "" removes it from a base, or with --set.',
            )

    def _given_demands(self) -> list[str]:
        return [name for name in _CONTROLS if getattr(self, name) is not None]

    @property
    def demand_key(self) -> str:
        return self._given_demands()[0]

    def control(self) -> tuple[Control, float]:
        """The kind of demand and its value in SI."""
        value = getattr(self, self.demand_key)
        if isinstance(value, str):
            return _WORDS[value], 0.0
        return _CONTROLS[self.demand_key], value[0][1] if isinstance(value, tuple) else value

    @property
    def knots(self) -> Pairs:
        """The demand over time, if it is a table."""
        return self.pedal_force if isinstance(self.pedal_force, tuple) else ()
