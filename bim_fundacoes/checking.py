"""`check`: reads what was drawn or built, and has it judged. It designs nothing and writes nothing."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from bim_fundacoes.chain.as_built.rulings import judge_as_built
from bim_fundacoes.chain.judge import judge
from bim_fundacoes.chain.reviewing import selected
from bim_fundacoes.model.acceptance import Acceptance
from bim_fundacoes.model.as_built import AsBuilt
from bim_fundacoes.model.messages import InputError, message
from bim_fundacoes.model.review import Review
from bim_fundacoes.model.rules import Selection
from bim_fundacoes.model.verdict import Verdict
from bim_fundacoes.read.as_built.table import read_survey
from bim_fundacoes.read.drawn.drawn import read_drawn
from bim_fundacoes.read.findings import Findings, refusal
from bim_fundacoes.read.project import is_project, located
from bim_fundacoes.read.rules import read_acceptances, read_patterns
from bim_fundacoes.write.drawings.axes import site_axes

File = str | os.PathLike[str]


def check(
    project_or_ifc: File,
    *,
    model: File | None = None,
    as_built: File | None = None,
    rules: str | Iterable[str] | None = None,
    skip: str | Iterable[str] | None = None,
    accepted: File | None = None,
) -> Review:
    """Verify the foundations in a project's model, in `model` instead, or in an IFC file with no project.

    `as_built` is a survey of the piles. `rules` and `skip` are codes of checks, or patterns such as "pile_*".
    `accepted` is a TOML file of `[[accepted]]` tables, read besides the project's. Raises InputError.
    """
    source, found = Path(project_or_ifc), Findings()
    selection = Selection(read_patterns(rules, "--rules", found), read_patterns(skip, "--skip", found))
    acceptances = _acceptances(source, accepted, found)
    if as_built is not None and not is_project(source):
        found.problems.append(message("as_built_needs_project", file=source.name))
    with found.carrying_on():
        drawn = read_drawn(source, None if model is None else Path(model))
    if found.problems:
        raise InputError(dict.fromkeys(found.problems))

    site = drawn.site
    checked = Path(model or (site and site.model) or source)
    verdict, built = judge(drawn), None
    if as_built is not None:
        verdict, built = _with_survey(verdict, Path(as_built), checked)
    given = (source, checked, as_built, accepted, *(each.path for each in (site.sources if site else ())))
    review = Review(
        name=site.name if site else source.stem,
        model=checked,
        checks=verdict.checks,
        not_checked=verdict.not_checked,
        warnings=verdict.warnings,
        places=verdict.places,
        found=verdict.geometry,
        acceptances=acceptances,
        as_built=built,
        inputs=tuple(Path(each) for each in given if each is not None),
    )
    return selected(review, selection)


def _acceptances(source: Path, accepted: File | None, found: Findings) -> tuple[Acceptance, ...]:
    acceptances: tuple[Acceptance, ...] = ()
    with found.carrying_on():
        acceptances += read_acceptances(located(source), found, alone=False) if is_project(source) else ()
    with found.carrying_on():
        acceptances += () if accepted is None else read_acceptances(Path(accepted), found, alone=True)
    return acceptances


def _with_survey(verdict: Verdict, file: Path, model: Path) -> tuple[Verdict, AsBuilt]:
    design, found = verdict.design, Findings()
    if design is None or not design.piles:
        raise refusal("as_built_no_design", file=model.name)
    survey = read_survey(file, verdict.geometry.piles, site_axes(design).frame, design.site.survey, found)
    return judge_as_built(replace(verdict, warnings=(*verdict.warnings, *found.warnings)), design, survey)
