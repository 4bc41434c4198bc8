"""The tests of stopping distance: cold, fast, with failures, and hot."""

from collections.abc import Iterator
from functools import partial

from vehsim.manoeuvres.repeated import Repeated
from vehsim.studies.regulations.findings import Finding, Gap
from vehsim.studies.regulations.rule import StopTest, reaction_allowance
from vehsim.studies.regulations.track import Attempt, Track

_LATE = 0.5  # [s]


def applies(test: StopTest, track: Track) -> bool:
    """A part that is not fitted cannot fail."""
    hydraulics = track.vehicle.hydraulics
    fitted = {
        "abs": track.vehicle.abs.enabled,
        "booster": hydraulics.booster and track.has_pedal,
        "proportioning": hydraulics.valve or hydraulics.electronic_distribution,
    }
    has_speed = test.top_speed_share is None or track.vehicle.top_speed
    return bool(has_speed and all(fitted.get(failure, True) for failure in test.failures))


def stop_findings(test: StopTest, track: Track) -> Iterator[Finding]:
    speed = track.speed_for(test.speed, test.top_speed_share)
    return _against_limits(test, track, speed, track.best_stop(speed, test.failures))


def hot_findings(track: Track) -> Iterator[Finding | Gap]:
    hot, cold_test = track.rule.hot, track.rule.stops[0]
    speed, snub_speed = (
        track.speed_for(cold_test.speed, None),
        track.speed_for(hot.speed, hot.top_speed_share),
    )
    snubs = Repeated(
        type="repeated",
        count=hot.count,
        interval=hot.interval,
        speed=snub_speed,
        final_speed=snub_speed / 2,
        deceleration=hot.deceleration,
        acceleration=hot.acceleration,
    )
    heating = track.run(snubs.model_copy(update={"count": 2})).summary.stops
    if heating[0].stopping_time_s is not None and len(heating) < 2:
        yield Gap(
            f"The hot stop: the vehicle cannot regain {snub_speed * 3.6:.0f} km/h between snubs. "
            "Give it its real vehicle.top_speed."
        )
        return
    if (cycle := heating[-1].start_time_s) > hot.interval + _LATE:
        yield Gap(
            f"Snubs every {hot.interval:g} s: the vehicle's power allows one every {cycle:.0f} s, "
            "so its brakes were cooler in the hot stop."
        )
    yield from _against_limits(hot.stop, track, speed, track.best_stop(speed, snubs=snubs))

    def performance(attempt: Attempt) -> float | None:
        distance = attempt.figures.stopping_distance_m
        if hot.compared_by == "mfdd" or distance is None:
            return attempt.figures.mfdd_m_s2
        return speed**2 / (2 * (distance - reaction_allowance(speed)))

    cold = track.best_stop(speed)
    again = track.best_stop(speed, snubs=snubs, most_effort=cold.effort)
    before, after = performance(cold), performance(again)
    share = after / before if before and after else None
    quantity, force = "share of cold result", again.effort if track.has_pedal else None
    yield Finding(
        hot.stop.name,
        track.load,
        quantity,
        "",
        "at least",
        hot.share_of_cold,
        share,
        force,
        again.fault,
    )


def _against_limits(test: StopTest, track: Track, speed: float, best: Attempt) -> Iterator[Finding]:
    force = best.effort if track.has_pedal else None
    finding = partial(Finding, test.name, track.load, pedal_force_N=force, note=best.fault)
    longest = test.longest_distance(speed)
    yield finding("stopping distance", "m", "at most", longest, best.figures.stopping_distance_m)
    if test.mfdd:
        yield finding("MFDD", "m/s²", "at least", test.mfdd, best.figures.mfdd_m_s2)
