"""How hot a duty makes the rotor."""

import math
from types import SimpleNamespace
from typing import Any, NamedTuple

from vehsim.brakes.kinds import Brake
from vehsim.kernel.curve import integral
from vehsim.thermal.conduction import MAX_MODES, stop_face_rise
from vehsim.thermal.convection import Air
from vehsim.thermal.network import heat_rates, set_cooling
from vehsim.thermal.shape import Setting

_FOR_EVER = 1e8  # [s]


class StopRises(NamedTuple):
    bulk: float
    """The mean rise of the swept part of the ring [K]."""
    surface: float
    handbook_surface: float


def stop_rises(brake: Brake, energy: float, time: float, initial_temperature: float) -> StopRises:
    """The rises in one stop, with no cooling and the mean specific heat over the bulk's rise."""
    ring, heat = brake.ring, brake.heat_share * energy
    material, curve = ring.material, ring.material.specific_heat_curve
    per_kilogram = heat / (ring.mass * ring.band_share)
    specific_heat = material.cold_specific_heat
    for _ in range(20 if heat else 0):
        rise = per_kilogram / specific_heat
        specific_heat = integral(curve, initial_temperature, initial_temperature + rise) / rise
    first_flux = 2 * heat / (time * ring.swept_area * ring.fill)
    capacity = material.density * specific_heat
    fourier = material.conductivity / capacity * time / ring.depth**2
    return StopRises(
        bulk=per_kilogram / specific_heat,
        surface=stop_face_rise(*ring.profile, fourier)
        * first_flux
        * ring.depth
        / material.conductivity,
        handbook_surface=first_flux * math.sqrt(5 / 18 * time / (capacity * material.conductivity)),
    )


def steady_temperature(brake: Brake, power: float, spin: float, air: Air) -> float:
    """The temperature [K] at which the rubbed band would settle in a dyno run."""
    from scipy.integrate import solve_ivp  # slow to import

    network = brake.law(Setting(air, has_air_stream=False, fastest_rate=1.0)).network
    stores, parts = network.stores, ["band", "pad", "calliper"]
    parts += ["unswept"] * (stores.band_share < 1) + ["hat"] * (stores.hat_capacity > 0)

    def warming(time: float, rises: Any) -> list[float]:
        values = {part: air.temperature + rise for part, rise in zip(parts, rises, strict=True)}
        others = {"unswept": values["band"], "hat": values["band"], "fluid": values["calliper"]}
        heat: Any = SimpleNamespace(**others | values, skin=[0.0] * MAX_MODES)
        rate: Any = SimpleNamespace(skin=[0.0] * MAX_MODES)
        cooling: Any = SimpleNamespace()
        set_cooling(network, heat, spin, spin, cooling)
        heat_rates(network, heat, power, cooling, rate)
        return [getattr(rate, part) for part in parts]

    # Warming up from cold always finds the balance, where a search for the root can stall.
    run = solve_ivp(warming, (0.0, _FOR_EVER), [0.0] * len(parts), "BDF", rtol=1e-6, atol=1e-9)
    return air.temperature + float(run.y[0, -1])
