"""All that like piles have in common sideways, worked out when first needed and then kept."""

from functools import cached_property, lru_cache

from bim_fundacoes.elements.lateral.buckling import Buckling, buckling_of, may_buckle
from bim_fundacoes.elements.lateral.model import Ladders, Placed, Restraint
from bim_fundacoes.elements.lateral.thrust import Thrust, pushes
from bim_fundacoes.elements.loaded_piles import Hold
from bim_fundacoes.elements.member.material import stiffness
from bim_fundacoes.elements.zones import Zone
from bim_fundacoes.methods.lateral.winkler import Loading, mesh_m
from bim_fundacoes.methods.soil.parameters import SOFT_N
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import PileSize
from bim_fundacoes.model.site import Site


class Sideways:
    """One size, zone, cut-off and length. `thrust` is None when nothing pushes the pile."""

    def __init__(self, pile: Placed) -> None:
        self.pile, layers = pile, pushes(pile)
        loads = [load for push in layers for each in push.pressures.values() for load in each.loads]
        ramps = loads + [ramp for _, own in pile.springs for ramp in own]
        self.depths_m = mesh_m(pile.length_m, [edge_m for ramp in ramps for edge_m in ramp[:2]])
        self.depths_m.flags.writeable = False
        self.thrust = Thrust(pile, layers, self.depths_m) if layers else None
        self.may_buckle = may_buckle(pile)
        self._bucklings: dict[Restraint, Buckling] = {}
        self._nh_kn_m3: dict[float, float] = {}

    @cached_property
    def ladders(self) -> Ladders:
        """Under a unit force, and under a unit moment, on the head."""
        return Ladders(self.pile, self.pile.bed(self.depths_m), (Loading(h_kn=1.0), Loading(m_knm=1.0)))

    def restraints(self, *holds: Hold) -> tuple[Restraint, ...]:
        return tuple(Restraint.of(hold, self.pile.diameter_m, self.pile.rules) for hold in holds)

    def buckling(self, restraint: Restraint) -> Buckling:
        if restraint not in self._bucklings:
            self._bucklings[restraint] = buckling_of(self.pile, self.ladders.bed, restraint)
        return self._bucklings[restraint]

    def nh_kn_m3(self, factor: float) -> float:
        if factor not in self._nh_kn_m3:
            self._nh_kn_m3[factor] = self.pile.nh_kn_m3(factor)
        return self._nh_kn_m3[factor]

    @cached_property
    def unknown_thrust(self) -> tuple[Message, ...]:
        """A log cannot show a surcharge, and a surcharge says nothing without a log."""
        zone = self.pile.zone
        if zone.surcharge_kpa is None and any(ground.soft_m for ground in self.pile.grounds):
            return (message("soil_thrust_unknown", n=SOFT_N),)
        return (message("soil_thrust_no_logs"),) if zone.surcharge_kpa and not zone.logs else ()

    @cached_property
    def assumptions(self) -> tuple[Message, ...]:
        """What had to be assumed to solve the pile, and so is not checked."""
        pile, n_spt = self.pile, self.pile.rules.unlogged_n_spt
        passed = [ground.log.name for ground in pile.grounds if ground.log and ground.passes_log]
        found = [message("pile_lateral_below_log", borehole=name, n=n_spt) for name in passed]
        if not pile.zone.logs:
            found.append(message("pile_lateral_no_logs", n=n_spt))
        if pile.section.inertia_m4 is None:
            found.append(message("pile_lateral_no_inertia", diameter_m=pile.diameter_m))
        return tuple(found)


def sideways(size: PileSize, site: Site, zone: Zone, *, cutoff_m: float, length_m: float) -> Sideways:
    """The same object for like piles."""
    return _shared(
        Placed(
            diameter_m=size.diameter_m,
            section=stiffness(size, site.settings),
            zone=zone,
            ground_level_m=site.ground_level_m,
            cutoff_m=round(cutoff_m, 6),
            length_m=round(length_m, 6),
            rules=site.settings.lateral,
        )
    )


_shared = lru_cache(maxsize=512)(Sideways)
