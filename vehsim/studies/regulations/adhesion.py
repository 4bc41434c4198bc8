"""The tests of how well the grip is used: by the brake balance, or else by ABS."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from vehsim.studies.regulations.findings import Finding
from vehsim.studies.regulations.rule import USUAL_SPEED, AntilockTest, DistributionTest
from vehsim.studies.regulations.track import Track

_POINTS = 61


def distribution_findings(test: DistributionTest, track: Track) -> Iterator[Finding]:
    """From the adhesion curves, which the regulation itself defines by calculation."""
    result = track.run(track.stop_at(track.efforts[0], USUAL_SPEED, max_time=0.01))
    table = result.brake_balance()
    rates = table["deceleration_m_s2"] / track.scenario.environment.gravity
    front, rear = table["front_adhesion_use"], table["rear_adhesion_use"]
    finding = partial(Finding, "distribution", track.load, unit="")

    wanted = np.linspace(*test.braking_rates, _POINTS)
    fronts, rears = np.interp(wanted, rates, front), np.interp(wanted, rates, rear)
    worst = float((rears / fronts).max()) if fronts.min() > 0 else None
    yield finding(quantity="rear use over front", bound="at most", limit=1.0, value=worst)

    frictions = np.linspace(*test.frictions, _POINTS)
    reached = np.interp(frictions, np.maximum.accumulate(np.maximum(front, rear)), rates)
    least = test.least_rate.at_lowest + test.least_rate.slope * (frictions - frictions[0])
    row = int((reached / least).argmin())
    quantity = f"braking rate at k = {frictions[row]:.2f}"
    yield finding(
        quantity=quantity, bound="at least", limit=float(least[row]), value=float(reached[row])
    )


def antilock_findings(test: AntilockTest, track: Track) -> Iterator[Finding]:
    effort, (fast, slow) = track.efforts[1], test.window
    for friction in test.frictions:
        history = track.run(track.stop_at(effort, test.speed), friction=friction).history
        lowest_yet, use = np.minimum.accumulate(history["speed_m_s"]), None
        if lowest_yet[-1] < slow:
            start, end = np.interp([-fast, -slow], -lowest_yet, history["time_s"])
            use = float(
                (fast - slow) / (end - start) / track.scenario.environment.gravity / friction
            )
        quantity, force = f"adhesion used at k = {friction:g}", effort if track.has_pedal else None
        yield Finding("ABS", track.load, quantity, "", "at least", test.least_use, use, force)
