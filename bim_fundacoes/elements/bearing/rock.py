"""A pile that reaches the rock: socketed in it, or resting on it. The soil above gives no friction (project rule)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bim_fundacoes.elements.bearing.allowable import Bearing, carrying
from bim_fundacoes.elements.bearing.on_offer import Limit, limit
from bim_fundacoes.methods.concrete.pile_section import CAST_IN_PLACE, pile_concrete
from bim_fundacoes.methods.soil.length import LENGTH_STEP_M, Shaft
from bim_fundacoes.methods.soil.rock import Socket
from bim_fundacoes.methods.soil.safety import UPLIFT_SHARE
from bim_fundacoes.model.check import Check, Checklist, numbers
from bim_fundacoes.model.messages import Message, message
from bim_fundacoes.model.pile_size import DRILLS_ROCK
from bim_fundacoes.model.plane import round_down, round_up
from bim_fundacoes.model.settings import Settings
from bim_fundacoes.model.site import Reading
from bim_fundacoes.model.soil_settings import Rock

_CLAUSE = "Cabral & Antunes 2000 (unconfirmed)"
_MADE_FCK_MPA = 20.0  # for precast and steel piles: the weakest structural concrete
_LEAST_RESTING_M = 2.0  # a shorter pile with no socket is a footing (project rule)
_LONGER_STEP_M = 0.5
_UNLOGGED_M = 1.0
_TIP_USED = {"proved": "qadm·π·Dr²/4", "cleaned": "min(qadm·π·Dr²/4, Pl)", "doubtful": "0 kN"}


def _formula(rock: Rock) -> str:
    """The lines that define Pgeo. A unit resistance that the engineer gives has none."""
    lines = ["Pgeo = Pl + Pp", "Pl = τadm·π·Dr·Ls", f"Pp = {_TIP_USED[rock.base]}"]
    stresses = [] if rock.side_mpa else ["τadm = min(0.025·σp, (0.2·√(min(σc[MPa], fck[MPa]))) MPa)/2"]
    stresses += [] if rock.tip_mpa else ["qadm = min(σp/3, 0.4·fck, 8 MPa)"]
    return "; ".join([*lines, *stresses, *["σp = βp·σc"] * bool(stresses)])


@dataclass(frozen=True)
class OnRock:
    """A shaft over `rock`. `readings` are the ground that corrodes a steel pile."""

    shaft: Shaft
    rock: Rock
    settings: Settings
    readings: tuple[Reading, ...]

    @property
    def above_m(self) -> float:
        """From the cut-off down to the rock head; negative where the cut-off is in rock."""
        return round(self.shaft.cutoff_m - self.shaft.rock_m, 6)

    @property
    def drilled_m(self) -> float | None:
        """The diameter of its socket, if it can make one."""
        return self.shaft.size.socket_diameter_m if self.shaft.size.type in DRILLS_ROCK else None

    def rests(self, length_m: float) -> bool:
        """Lengths go in steps, so a tip less than one step into the rock only rests on it."""
        return self.above_m > 0 and round(length_m - self.above_m, 6) < LENGTH_STEP_M

    def limit(self, *, socketed: bool) -> Limit:
        return limit(self.shaft.size, self.settings, socket=socketed, readings=self.readings)

    def _socket(self, drilled_m: float | None) -> Socket:
        """A pile that rests on the rock bears on a circle of its tip's area."""
        size, exposure = self.shaft.size, self.settings.concrete.exposure
        fck_mpa = pile_concrete(size.type, exposure).fck_mpa if size.type in CAST_IN_PLACE else _MADE_FCK_MPA
        return Socket(rock=self.rock, diameter_m=drilled_m or math.sqrt(4 * size.tip_m2 / math.pi), fck_mpa=fck_mpa)

    @cached_property
    def _rig_m(self) -> float:
        """The longest pile that the rig's reach and the water allow."""
        shaft = self.shaft
        dry_m = (shaft.dry_to_m(log) - shaft.top_m(log) for log in shaft.logs)
        return round(min([shaft.cutoff_m - shaft.reach_m, *dry_m]), 6)

    @cached_property
    def lengths_m(self) -> list[float]:
        """The piles that may be chosen, shortest first: one that rests, the required socket, and longer ones."""
        return [*self._resting_m(), *self._socketed_m()]

    def _resting_m(self) -> list[float]:
        shaft, length_m = self.shaft, round_up(self.above_m, LENGTH_STEP_M)
        stopped = not self.drilled_m and any(shaft.crosses_hard_layer(log, self.above_m)[0] for log in shaft.logs)
        accepted = self.rock.resting_accepted_by and self.rock.base == "proved" and self._socket(None).is_proved(0.0)
        return [length_m] if accepted and not stopped and _LEAST_RESTING_M <= length_m <= self._rig_m else []

    def _socketed_m(self) -> list[float]:
        socket, load_kn, soil_m = self._socket(self.drilled_m), self.limit(socketed=True).kn, max(self.above_m, 0.0)
        if not (self.drilled_m and load_kn and socket.is_proved(0.0)):
            return []
        longest_m = round_down(min(self.above_m + socket.deepest_m, self._rig_m), LENGTH_STEP_M)
        if not socket.is_long_enough(longest_m - soil_m):
            return []
        required_m = round_up(soil_m + socket.required_m(load_kn), LENGTH_STEP_M)
        return [*np.arange(required_m, longest_m - LENGTH_STEP_M / 2, _LONGER_STEP_M).round(6).tolist(), longest_m]

    def why_no_socket(self) -> Message:
        """What keeps a type that drills rock from having a socket, or a longer one."""
        size, socket = self.shaft.size, self._socket(self.drilled_m)
        if not self.drilled_m:
            return message("rock_no_socket_size", type=size.type, diameter_m=size.diameter_m)
        if not self.limit(socketed=True).kn:
            return message("rock_socket_no_room", drilled_m=self.drilled_m)
        if self._rig_m < self.above_m + socket.deepest_m:
            return message("rock_limit_rig")
        needed_m = socket.coring_m(socket.required_m(self.limit(socketed=True).kn) + max(-self.above_m, 0.0))
        return message("rock_limit_coring", cored_m=self.rock.cored_m, needed_m=round_up(needed_m + LENGTH_STEP_M, 0.1))

    def bearing(self, bare: Bearing) -> Bearing:
        """A `dragged` pile whose tip is at the rock head or under it."""
        below_m, rests = round(bare.length_m - self.above_m, 6), self.rests(bare.length_m)
        socket_m = 0.0 if rests else min(below_m, bare.length_m)
        bare = replace(bare, on_rock=True)
        if not (rests or self.drilled_m):
            size = self.shaft.size
            why = self.why_no_socket() if size.type in DRILLS_ROCK else message("rock_cannot_enter", type=size.type)
            check = Check("rock_entry", "", socket_m, 0.0, "m", "Carvalho & Bezerra 2012", "Ls ≤ 0", reason=why)
            return replace(bare, checks=(check,), reason=why)
        socket = self._socket(None if rests else self.drilled_m)
        checks = self._checks(socket, socket_m, 0.0 if rests else below_m)
        bare = replace(bare, socket_m=socket_m, socket_diameter_m=None if rests else self.drilled_m, checks=checks)
        if below_m > self.rock.cored_m:
            return replace(bare, reason=message("rock_tip_below_coring", cored_m=self.rock.cored_m))
        values = numbers(
            socket_m=socket_m,
            socket_diameter_m=socket.diameter_m,
            beta_p=socket.beta_p,
            sigma_c_mpa=self.rock.ucs_mpa,
            fck_mpa=socket.fck_mpa,
            tau_adm_mpa=socket.side_mpa,
            q_adm_mpa=socket.tip_mpa,
            rock_side_kn=socket.side_kn(socket_m),
            rock_tip_kn=socket.tip_used_kn(socket_m),
        )
        bare = replace(bare, values=(*values, *bare.values), uplift_kn=round_down(socket.uplift_kn(socket_m), 0.1))
        bare = replace(bare, formula=_formula(self.rock), uplift_formula=f"Tgeo = {UPLIFT_SHARE}·Pl")
        bearing = carrying(bare, socket.allowable_kn(socket_m), self.limit(socketed=not rests))
        return self._labelled(replace(bearing, tip_counted=socket.tip_used_kn(socket_m) > 0), rests)

    def _checks(self, socket: Socket, socket_m: float, below_m: float) -> tuple[Check, ...]:
        checks, diameter_m = Checklist(""), socket.diameter_m
        if socket_m or not self.rock.resting_accepted_by:
            values = {"dr_m": diameter_m, "sigma_p_mpa": socket.sigma_p_mpa, "k": socket.least_m / diameter_m}
            checks.add("rock_socket", (socket.least_m, socket_m), "m", _CLAUSE, "k·Dr ≤ Ls", "", **values)
            if not socket_m:
                checks.checks[-1] = replace(checks.checks[-1], reason=message("rock_resting_not_accepted"))
        sides, formula = (socket.coring_m(below_m), self.rock.cored_m), "max(3 m, Ls + 2·Dr) ≤ Lrot"
        checks.add("rock_proved", sides, "m", "project rule", formula, ls_m=below_m, dr_m=diameter_m)
        return tuple(checks.checks)

    def _labelled(self, bearing: Bearing, rests: bool) -> Bearing:
        """With what the engineer must still confirm."""
        rock, shaft = self.rock, self.shaft
        entered = (rock.side_mpa or rests) and (rock.tip_mpa or not bearing.tip_counted)
        preliminary = not (rock.confirmed or entered)
        warnings = [message("rock_preliminary")] if preliminary else []
        if rests and rock.resting_accepted_by:
            warnings.append(message("rock_resting", who=rock.resting_accepted_by))
        not_checked = [message("rock_base")] if bearing.tip_counted else []
        not_checked += [] if rests else [message("rock_cone")]
        not_checked += [
            message("rock_unlogged", borehole=log.name)
            for log in shaft.logs
            if log.depth_m(shaft.rock_m) > log.bottom_m + _UNLOGGED_M
        ]
        return replace(bearing, preliminary=preliminary, warnings=tuple(warnings), not_checked=tuple(not_checked))
