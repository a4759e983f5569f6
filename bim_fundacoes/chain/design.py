"""The main job: design the site on each kind of foundation and each pile type that suits it, and keep the best."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bim_fundacoes.chain.built_piles import built_problems
from bim_fundacoes.chain.footings.search import searched_footings
from bim_fundacoes.chain.imposing import with_overrides_noted
from bim_fundacoes.chain.keeping import kept_or_searched
from bim_fundacoes.chain.revising.history import revised
from bim_fundacoes.chain.search import ranking, searched
from bim_fundacoes.elements.kinds import kind_problems
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.raking import raked_problems
from bim_fundacoes.layout.override_problems import override_problems
from bim_fundacoes.model.design import Design, TypeOption
from bim_fundacoes.model.messages import InputError, Message, message
from bim_fundacoes.model.override_settings import PILE_KEYS
from bim_fundacoes.model.pile_size import PileType
from bim_fundacoes.model.previous import Previous
from bim_fundacoes.model.site import Site


def design(site: Site, progress: Callable[[Message], None] | None = None) -> Design:
    """The cheapest verified foundation that the search finds. `progress` is told of each stage as it starts.

    A column that cannot be founded has a failed check that says why, and the rest is designed without it.
    With both kinds of foundation, the site is designed whole on each, and a warning says which was kept.
    With `site.previous`, each foundation of that design that still passes is kept as it was, and so is its kind.
    """
    if problems := override_problems(site) or built_problems(site):
        raise InputError(problems)
    return revised(site, with_overrides_noted(_on_any_kind(site, progress or (lambda stage: None))))


def _on_any_kind(site: Site, tell: Callable[[Message], None]) -> Design:
    ways = {"piles": _on_piles, "footings": searched_footings}
    kinds = list(dict.fromkeys(site.settings.foundation.kinds))
    asks_piles = any(getattr(x, key) is not None for x in site.settings.overrides for key in PILE_KEYS)
    if (
        (previous := site.previous)
        and previous.geometry.footings
        and "footings" in kinds
        and not (asks_piles and "piles" in kinds)
    ):
        return kept_or_searched(site, previous, lambda own, keeping: searched_footings(own, tell, keeping))
    if previous and previous.geometry.piles and "piles" in kinds:
        return _revised_on_piles(site, previous, tell)
    if len(kinds) == 1:
        return ways[kinds[0]](site, tell)
    problems, names = {kind: kind_problems(site, kind) for kind in kinds}, {x: message(f"kind_{x}") for x in kinds}
    results = {}
    if asks_piles and not problems["piles"]:
        problems["footings"] = (message("override_asks_piles"),)
    for kind in [each for each in kinds if not problems[each]] or kinds:
        tell(message("stage_kind", kind=names[kind]))
        results[kind] = ways[kind](site, tell)
    kept = min(results, key=lambda kind: ranking(results[kind]))
    best, other = results[kept], next(kind for kind in kinds if kind != kept)
    if other not in results:
        said = message("kind_ruled_out", kind=names[other], why=problems[other][0])
    elif not results[other].geometry.carriers and (why := results[other].failures[0].reason):
        said = message("kind_ruled_out", kind=names[other], why=why)
    else:
        said = message(
            "kind_chosen",
            kind=names[kept],
            cost=best.cost.total,
            failures=len(best.failures),
            other=names[other],
            other_cost=results[other].cost.total,
            other_failures=len(results[other].failures),
        )
    return replace(best, warnings=(said, *best.warnings))


def _on_piles(site: Site, tell: Callable[[Message], None]) -> Design:
    """Each type on offer is designed whole; types are mixed only when none passes alone, or when piles are given."""
    piling = Piling(site)
    kinds = list(dict.fromkeys(size.type for size in piling.sizes))
    alone: dict[str, Design] = {}
    if len(kinds) > 1 and not site.settings.piles.given:
        for kind in kinds:
            tell(message("stage_type", type=kind))
            alone[kind] = searched(Piling(site, [kind]), tell)
    results = list(alone.values())
    if all(each.failures for each in results):
        results.append(searched(piling, tell))
    return _with_types(min(results, key=ranking), piling, alone)


def _revised_on_piles(site: Site, previous: Previous, tell: Callable[[Message], None]) -> Design:
    """New piles are of the types that it has; of any on offer, if those are not or if something fails."""
    if problems := raked_problems(site):
        raise InputError(problems)
    piling, used = Piling(site), {pile.type for pile in previous.geometry.piles}
    kinds = list(dict.fromkeys(size.type for size in piling.sizes))

    def on(types: Sequence[PileType] | None) -> Design:
        narrowed = Piling(site, types)
        return kept_or_searched(
            site,
            previous,
            lambda own, keeping: searched(narrowed if own is site else Piling(own, types), tell, keeping),
        )

    same = [] if site.settings.piles.given else [kind for kind in kinds if kind in used]
    results = [on([*same, *piling.ruled_out])] if 0 < len(same) < len(kinds) else []
    if all(each.failures for each in results):
        results.append(on(None))
    return _with_types(min(results, key=lambda each: ranking(each)[:2]), piling, {})


def _with_types(best: Design, piling: Piling, alone: dict[str, Design]) -> Design:
    """With each type that was offered, and the design that it gave `alone`."""
    kinds = list(dict.fromkeys(size.type for size in piling.sizes))
    used = {pile.type for pile in best.piles}
    if len(kinds) == 1:
        alone[kinds[0]] = best
    options = [
        TypeOption(
            type=kind,
            chosen=kind in used,
            ruled_out=piling.ruled_out.get(kind),
            cost=round(alone[kind].cost.total, 2) if kind in alone else None,
            failures=len(alone[kind].failures) if kind in alone else None,
        )
        for kind in dict.fromkeys([*kinds, *piling.ruled_out])
    ]
    return replace(best, type_options=tuple(options))
