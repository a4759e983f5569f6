"""Propose a layout, size it, verify it, and choose again without whatever failed."""

from collections.abc import Callable

from bim_fundacoes.chain.ground_checks import GROUND_CODES
from bim_fundacoes.chain.sizing import lengthen, sized
from bim_fundacoes.chain.strikes import Strikes
from bim_fundacoes.chain.unfounded import explained
from bim_fundacoes.chain.verify import pile_groups, tied_checks, verified
from bim_fundacoes.elements.pile import design_piles
from bim_fundacoes.elements.piling import Piling
from bim_fundacoes.elements.raking import raked_problems
from bim_fundacoes.elements.starters import COLUMNS_OWN
from bim_fundacoes.layout.assemble import Assembly
from bim_fundacoes.layout.candidates import Pool
from bim_fundacoes.layout.choice import Chooser
from bim_fundacoes.layout.ground import Ground
from bim_fundacoes.layout.kept import Keeping
from bim_fundacoes.layout.load_path import load_path
from bim_fundacoes.layout.proposal import Scheme
from bim_fundacoes.layout.ties import with_ties
from bim_fundacoes.model.design import Design
from bim_fundacoes.model.geometry import Geometry
from bim_fundacoes.model.messages import InputError, Message, message

_ROUNDS = 60
_UNMENDED = (COLUMNS_OWN, "pile_type")  # no other layout would pass them
_GROUND_TRIES = 4  # layouts tried against settlement and group failures that no length mends


def ranking(result: Design) -> tuple[int, int, float]:
    """Lower is better: columns left out, other failures, cost."""
    left_out = sum(check.code == "column_founded" for check in result.failures)
    return left_out, len(result.failures), round(result.cost.total)


def searched(piling: Piling, tell: Callable[[Message], None], keeping: Keeping | None = None) -> Design:
    """The best design on the sizes of `piling`. No column loses its foundation for settling too much."""
    if problems := raked_problems(piling.site):
        raise InputError(problems)
    tell(message("stage_candidates", count=len(keeping.opened if keeping else piling.site.columns)))
    search, results = _Search(piling, keeping), []
    ground, pool, strikes = search.ground, search.pool, search.strikes
    for turn in range(1, _ROUNDS + 1):
        tell(message("stage_choice", count=len(pool.candidates) - len(strikes.candidates), turn=turn))
        assembly = Assembly(ground, with_ties(ground, search.scheme(), strikes.ties))
        geometry = assembly.geometry()
        if turn < _ROUNDS and search.strikes_early(assembly, geometry):
            continue
        tell(message("stage_elements", caps=len(geometry.caps), beams=len(geometry.beams)))
        result = verified(piling, sized(assembly))
        if turn < _ROUNDS and search.strikes_out(result, assembly, in_ground=False):
            continue
        if lengthen(assembly, result.failures):
            result = verified(piling, sized(assembly))
        results.append(explained(result, pool, strikes))
        if len(results) == _GROUND_TRIES or not any(
            search.strikes_out(result, assembly, in_ground=each) for each in (False, True)
        ):
            break
    return min(results, key=ranking)


class _Search:
    """The candidates, those that are out, and the choice among the rest."""

    def __init__(self, piling: Piling, keeping: Keeping | None) -> None:
        self.ground = Ground(piling, keeping)
        self.pool, self.strikes = Pool(self.ground), Strikes()
        self._chooser = Chooser(self.pool.candidates, self.ground.first)

    def scheme(self) -> Scheme:
        """While a column is left out: more options round it; then pulls that were not planned; then anchored caps;
        and last, what its overrides ask for, even if that fails.
        """
        pool, strikes = self.pool, self.strikes
        while True:
            scheme = Scheme(self._chooser.choose(self.strikes.candidates))
            founded = {name for each in scheme.candidates for name in each.names}
            left = [column for column in self.ground.opened if column.name not in founded]
            if not left or not (
                pool.insist([column for column in left if column.name in strikes.given_up], scheme)
                or pool.widen(left, scheme)
                or strikes.allow_pulls()
                or pool.anchor(left)
                or pool.insist(left, scheme)
            ):
                return scheme
            self._chooser = Chooser(pool.candidates, self.ground.first)

    def strikes_early(self, assembly: Assembly, geometry: Geometry) -> bool:
        """On what needs no bars in the caps, at the estimated sizes."""
        piling, pool = self.ground.piling, self.pool.candidates
        service = load_path(piling, geometry, design=False)
        if self.strikes.add([check for check in tied_checks(service) if not check.ok], assembly, geometry, pool):
            return True
        groups = pile_groups(service, load_path(piling, geometry, design=True))
        checks = (check for group in groups.values() for pile in design_piles(group, piling) for check in pile.checks)
        failures = [check for check in checks if not check.ok and check.code != "pile_anchorage"]
        pulled = [name for name, group in groups.items() if group.design.least_kn.min() < 0]
        return self.strikes.add(failures, assembly, geometry, pool) | self.strikes.add_pulled(pulled, assembly, pool)

    def strikes_out(self, result: Design, assembly: Assembly, *, in_ground: bool) -> bool:
        """On the failures of settlement and of groups, or on the others."""
        failures = [x for x in result.failures if (x.code in GROUND_CODES) == in_ground and x.code not in _UNMENDED]
        return self.strikes.add(failures, assembly, result.geometry, self.pool.candidates)
