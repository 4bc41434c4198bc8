"""The design that a search found, as a report."""

from vehsim.report.tables.content import Grid, Report, Verdict, scaled
from vehsim.studies.optimise.findings import Judged, Optimum
from vehsim.studies.sweep.parameters import as_text


def optimum_report(found: Optimum) -> Report:
    values = [
        (
            key,
            f"{each.value:.5g} {each.unit}".strip()
            if type(each.value) is float
            else as_text(each.value),
            "at an end" * each.at_an_end,
        )
        for key, each in found.values.items()
    ]
    tables = [Grid(["Design" if found.feasible else "The nearest design", "value", ""], values)]
    if found.requirements:
        has_cases = len({each.case for each in found.requirements}) > 1 or len(found.written) > 1
        has_cases = has_cases or found.requirements[0].case not in found.written
        headings = ["Requirement", *["worst case"] * has_cases, "value", "margin", "", ""]
        tables.append(Grid(headings, [_row(each, has_cases) for each in found.requirements]))
    note = f"{found.designs} designs were tried, from seed {found.seed}."
    return Report(
        found.name, tables, found.warnings, [note], Verdict(_verdict(found), found.feasible)
    )


def _row(judged: Judged, has_cases: bool) -> list[str]:
    margin = (
        "-"
        if judged.margin is None or " = " in judged.requirement
        else f"{100 * judged.margin:+z.1f} %"
    )
    cells = scaled(judged.value, 1, ".5g"), margin, "pass" if judged.is_met else "fail"
    return [
        judged.requirement,
        *[judged.case] * has_cases,
        *cells,
        "binds" * (judged.binds and judged.is_met),
    ]


def _verdict(found: Optimum) -> str:
    if absent := [each.requirement for each in found.requirements if each.value is None]:
        return (
            "No design that was tried meets every requirement. In the nearest, "
            f"{'; '.join(absent)} cannot be judged, since what it measures never happens. Check "
            "the manoeuvre."
        )
    if missed := [each.requirement for each in found.requirements if not each.is_met]:
        return (
            "No design that was tried meets every requirement. The nearest misses "
            f"{'; '.join(missed)}. Widen a range, or ease a requirement."
        )
    if not (aim := found.aim):
        return "Every requirement is met."
    unit = found.values[aim["name"]].unit if aim["name"] in found.values else ""
    best = (
        f"The {'lowest' if aim['is_minimised'] else 'highest'} {aim['name']} that was found is "
        f"{aim['value']:.5g} {unit}"
    ).strip()
    return best + (", and every requirement is met." if found.requirements else ".")
