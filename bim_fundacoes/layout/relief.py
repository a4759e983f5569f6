"""What the straps on one inner cap do to it together: half their relief in compression, and all of it in tension."""

from collections import defaultdict
from collections.abc import Iterable

from bim_fundacoes.layout.beam_loads import Relief, reliefs
from bim_fundacoes.layout.load_path import End, LoadPath
from bim_fundacoes.methods.loads.beam_statics import relieved_loads
from bim_fundacoes.model.check import Check, Checklist
from bim_fundacoes.model.design import Pile
from bim_fundacoes.model.messages import Message, message


def relief_findings(service: LoadPath, factored: LoadPath, piles: Iterable[Pile]) -> tuple[list[Check], list[Message]]:
    """The piles are checked one by one under these loads; this states them for the cap as a whole."""
    tension_kn: dict[str, float] = defaultdict(float)
    for pile in piles:
        tension_kn[pile.cap] += pile.allowable_tension_kn
    found, warnings, design = [], [], _reliefs(factored)
    for name, own in _reliefs(service).items():
        cap, checks = service.caps[name], Checklist(name)
        loads_kn, weight_kn = cap.total[:, 0], float(cap.swings[0].low)
        loads = relieved_loads(
            n_kn=float(loads_kn.max()),
            least_kn=float(loads_kn.min()),
            least_design_kn=float(factored.caps[name].total[:, 0].min()),
            credits_kn=[each.credit_kn for each in own],
            reliefs_kn=[each.largest_kn for each in own],
            design_reliefs_kn=[each.largest_kn for each in design[name]],
        )
        checks.add(
            "strap_relief",
            (sum(each.largest_kn for each in own), loads_kn.min() + weight_kn + tension_kn[name]),
            "kN",
            "NBR 6122:2019, 5.7",
            "ΣΔP ≤ Nmin + G + ΣTadm; Nc = Nmax − ΔPc; Nt = Nmin − ΣΔP",
            cap.cases.names[loads_kn.argmin()],
            straps=len(own),
            n_kn=loads_kn.max(),
            least_n_kn=loads_kn.min(),
            cap_kn=weight_kn,
            tension_kn=tension_kn[name],
            credit_kn=sum(each.credit_kn for each in own),
            n_compression_kn=loads.compression_kn,
            n_min_kn=loads.least_kn,
            nd_min_kn=loads.least_design_kn,
        )
        found += checks.checks
        if min(loads.least_kn, loads.least_design_kn) < 0:
            warnings.append(message("strap_uplift", name, least_kn=loads.least_kn, design_kn=loads.least_design_kn))
    return found, warnings


def _reliefs(path: LoadPath) -> dict[str, list[Relief]]:
    """By the name of each cap that a strap lifts."""
    ends: dict[str, list[End]] = defaultdict(list)
    for beam in path.beams.values():
        for head in beam.cases:
            ends[beam.plan.supports[1 - head]].append((beam, 1 - head))
    return {name: reliefs(float(path.caps[name].total[:, 0].min()), own) for name, own in ends.items()}
