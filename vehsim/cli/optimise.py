"""vehsim optimise"""

from pathlib import Path
from typing import Annotated

import typer

from vehsim.cli import options
from vehsim.cli.progress import progress_bar
from vehsim.inputs.errors import InputError, Problem

_ADJUST = 'A range "4..20 mm", or a list "34,36,38 mm".'
_REQUIRE = 'Such as "stopping_distance_m<=40", with <=, >= or =. It must hold in every case.'


def optimise(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="One scenario, or several.")
    ],
    adjust: Annotated[list[str] | None, typer.Option(metavar="KEY=VALUES", help=_ADJUST)] = None,
    minimise: Annotated[
        list[str] | None,
        typer.Option("--minimise", "--minimize", metavar="NAME", help="A column of sweep.csv."),
    ] = None,
    maximise: Annotated[
        list[str] | None, typer.Option("--maximise", "--maximize", metavar="NAME", help="Likewise.")
    ] = None,
    require: Annotated[list[str] | None, typer.Option(help=_REQUIRE)] = None,
    across: Annotated[
        list[str] | None, typer.Option(metavar="KEY=VALUES", help="Make a case of each value.")
    ] = None,
    designs: Annotated[
        int | None,
        typer.Option(help="About how many to try.", show_default="200 + 300 for each key"),
    ] = None,
    seed: Annotated[int, typer.Option(help="The same one gives the same search.")] = 0,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    settings: options.Settings = None,
    out: Annotated[Path | None, options.out_option("results/<FILE>/optimise")] = None,
    no_plots: options.NoPlots = False,
    as_json: options.AsJson = False,
) -> None:
    """Find the values that meet requirements, or are best by an aim. Exits with 1 if none do."""
    from vehsim.report.files.optimum import optimum_files
    from vehsim.report.tables.optimum import optimum_report
    from vehsim.storage.results import write_results
    from vehsim.studies.optimise import study

    documents = [options.open_document(file, settings) for file in files]
    folder = options.out_folder(out, files[0], "optimise")
    for file in files:
        if file.stem.startswith("optimised") and file.resolve().parent == folder.resolve():
            fault = "the new design would replace this file. Name another folder."
            raise InputError(Problem(str(file), "--out", fault))
    with progress_bar(), options.faults_of(files[0]):
        found = study.optimise(
            documents,
            options.pairs_of(adjust, "--adjust"),
            minimise=_only(minimise, "--minimise"),
            maximise=_only(maximise, "--maximise"),
            require=require or (),
            across=options.pairs_of(across, "--across"),
            designs=designs,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
        )
    written = write_results(folder, "optimise", optimum_files(found, folder, not no_plots))
    if as_json:
        options.print_json(found.to_dict())
    else:
        options.present(optimum_report(found), folder, written)
    raise typer.Exit(0 if found.feasible else 1)


def _only(aims: list[str] | None, option: str) -> str | None:
    if aims and len(aims) > 1:
        raise InputError(Problem("", option, "is given twice. Make one of them a requirement."))
    return aims[0] if aims else None
