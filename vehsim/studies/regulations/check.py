"""Runs every test of a rule that the scenario has the data for."""

from collections.abc import Callable, Iterator
from functools import partial

from vehsim.inputs.errors import InputError, Problem
from vehsim.inputs.table import key
from vehsim.manoeuvres.kinds import Manoeuvre
from vehsim.manoeuvres.road import Road
from vehsim.simulation.progress import report_progress, stage
from vehsim.simulation.scenario import Scenario
from vehsim.studies.regulations.adhesion import antilock_findings, distribution_findings
from vehsim.studies.regulations.findings import Check, Finding, Gap
from vehsim.studies.regulations.parking import parking_findings
from vehsim.studies.regulations.rule import Rule, load_rule
from vehsim.studies.regulations.stopping import applies, hot_findings, stop_findings
from vehsim.studies.regulations.track import Track
from vehsim.vehicle.vehicle import Vehicle

_Test = Callable[[], Iterator[Finding | Gap]]


class VehicleFile(Scenario):
    """A scenario that may leave out its road and its manoeuvre, as a check brings its own."""

    road: Road = key("Not used.", default={"friction": 1.0})
    manoeuvre: Manoeuvre = key(
        "Not used.", default={"type": "stop", "speed": "0 m/s", "pressure": "0 bar"}
    )


def check(scenario: Scenario, rule: str) -> Check:
    """Simulate the tests of `rule`, "r13h" or "fmvss135", with the scenario's vehicle."""
    limits, vehicle = load_rule(rule), scenario.vehicle
    if vehicle is None or not all(brake.takes_pressure for brake in vehicle.brakes.values()):
        raise InputError(Problem("", "vehicle", "a check needs one, with pistons in each brake."))
    # The tests are made in neutral, and a full battery takes no regeneration.
    unladen = vehicle.model_copy(update=dict.fromkeys(("engine_braking", "regen", "retarder")))
    tracks = [Track(scenario, unladen, "unladen" if vehicle.laden else "as given", limits)]
    if vehicle.laden:
        laden = unladen.model_copy(update={name: value for name, value in vehicle.laden if value})
        tracks.insert(0, Track(scenario, laden, "laden", limits))

    tests = [test for track in tracks for test in _tests(track, is_heaviest=track is tracks[0])]
    found: list[Finding | Gap] = []
    with stage("Checking"):
        for done, test in enumerate(tests):
            report_progress(done / len(tests))
            found += test()
    findings = [each for each in found if isinstance(each, Finding)]
    gaps = [each.text for each in found if isinstance(each, Gap)]
    names = list(dict.fromkeys(finding.name for finding in findings))
    findings.sort(key=lambda finding: names.index(finding.name))
    gaps += _gaps(vehicle, tracks[0], limits)
    doubts = [doubt for doubt in scenario.doubts if not doubt.startswith(("road", "manoeuvre"))]
    return Check(scenario.name, limits.title, findings, gaps, doubts, scenario)


def _tests(track: Track, is_heaviest: bool) -> Iterator[_Test]:
    rule, vehicle = track.rule, track.vehicle
    for test in rule.stops:
        if applies(test, track) and (is_heaviest or not test.laden_only):
            yield partial(stop_findings, test, track)
    if is_heaviest:
        yield partial(hot_findings, track)
    if is_heaviest and vehicle.parking_brake:
        yield partial(parking_findings, vehicle.parking_brake, track)
    if rule.antilock and vehicle.abs.enabled:
        yield partial(antilock_findings, rule.antilock, track)
    elif rule.distribution:
        yield partial(distribution_findings, rule.distribution, track)


def _gaps(vehicle: Vehicle, track: Track, rule: Rule) -> Iterator[str]:
    for is_known, gap in (
        (vehicle.laden, "Laden and unladen: the vehicle was tested as given. Add vehicle.laden."),
        (vehicle.top_speed, "The high-speed stop. Add vehicle.top_speed."),
        (vehicle.parking_brake, "The parking brake. Add vehicle.parking_brake."),
        (
            track.has_pedal,
            "The pedal force, and a failed booster: the stops used up to 200 bar. Add a "
            "pedal_ratio and a cylinder to vehicle.hydraulics.",
        ),
        (
            all(brake.lining.fade for brake in vehicle.brakes.values()),
            "Fade in the hot stop: a lining without a fade table keeps its friction.",
        ),
    ):
        if not is_known:
            yield gap
    yield from rule.not_assessed
