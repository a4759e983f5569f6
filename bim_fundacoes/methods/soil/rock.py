"""A pile socketed in rock (embutida) or resting on it. Stresses in MPa. Every coefficient is unconfirmed.

After Cabral & Antunes 2000, at the low end of their ranges, with the lower bound of Horvath & Kenney 1979 on the
side. The factors of safety, the limits on RQD and the share of the tip are project rules.
"""

import math
from dataclasses import dataclass

from bim_fundacoes.methods.soil.safety import UPLIFT_SHARE
from bim_fundacoes.model.soil_settings import Rock

LEAST_RQD_PERCENT = 25.0
"""Below this the ground is treated as soil."""

LEAST_CORED_M = 3.0
_PROVED_DIAMETERS = 2  # of rock under the tip
_SIDE_FACTOR, _TIP_FACTOR = 2.0, 3.0
_CLASSES = {"sound": (0.48, 75.0), "weathered": (0.24, 50.0), "very_weathered": (0.07, LEAST_RQD_PERCENT)}  # βp, RQD
_LEAST_DIAMETERS = {"proved": (0.5, 0.8), "cleaned": (1.5, 2.0), "doubtful": (3.0, 4.0)}  # σp from 30 MPa, and under


def counts_as_rock(rock: Rock) -> bool:
    return rock.rqd_percent >= LEAST_RQD_PERCENT


@dataclass(frozen=True, kw_only=True)
class Socket:
    """A hole of `diameter_m` in ground that `counts_as_rock`. Loads are allowable ones; `length_m` is Ls."""

    rock: Rock
    diameter_m: float
    fck_mpa: float

    @property
    def beta_p(self) -> float:
        """That of its weathering class, or of the first poorer class whose RQD it meets."""
        best = _CLASSES[self.rock.weathering][0]
        return max(beta for beta, rqd in _CLASSES.values() if beta <= best and self.rock.rqd_percent >= rqd)

    @property
    def sigma_p_mpa(self) -> float:
        """σp = βp σc."""
        return self.beta_p * self.rock.ucs_mpa

    @property
    def tip_mpa(self) -> float:
        """qadm = min(σp/3, 0.4 fck, 8), unless the engineer gives it."""
        return self.rock.tip_mpa or min(self.sigma_p_mpa / _TIP_FACTOR, 0.4 * self.fck_mpa, 8.0)

    @property
    def side_mpa(self) -> float:
        """τadm = min(0.025 σp, 0.2 √min(σc, fck)) / 2, unless the engineer gives it."""
        ultimate_mpa = min(0.025 * self.sigma_p_mpa, 0.2 * math.sqrt(min(self.rock.ucs_mpa, self.fck_mpa)))
        return self.rock.side_mpa or ultimate_mpa / _SIDE_FACTOR

    @property
    def tip_kn(self) -> float:
        return 1000 * self.tip_mpa * math.pi * self.diameter_m**2 / 4

    @property
    def least_m(self) -> float:
        """The least socket, by the state of its base."""
        return _LEAST_DIAMETERS[self.rock.base][self.sigma_p_mpa < 30] * self.diameter_m

    def side_kn(self, length_m: float) -> float:
        return 1000 * self.side_mpa * math.pi * self.diameter_m * length_m

    def tip_used_kn(self, length_m: float) -> float:
        """All of the tip on a proved base, no more than the side on a cleaned one, and none on any other."""
        return min(
            self.tip_kn, {"proved": math.inf, "cleaned": self.side_kn(length_m), "doubtful": 0.0}[self.rock.base]
        )

    def allowable_kn(self, length_m: float) -> float:
        return self.side_kn(length_m) + self.tip_used_kn(length_m)

    def uplift_kn(self, length_m: float) -> float:
        return UPLIFT_SHARE * self.side_kn(length_m)

    def required_m(self, load_kn: float) -> float:
        """The shortest socket that carries this load and is no shorter than the least."""
        on_tip_kn = min(self.tip_kn, {"proved": load_kn, "cleaned": load_kn / 2, "doubtful": 0.0}[self.rock.base])
        return max((load_kn - on_tip_kn) / self.side_kn(1.0), self.least_m)

    def is_long_enough(self, length_m: float) -> bool:
        return round(length_m - self.least_m, 3) >= 0

    def coring_m(self, below_head_m: float) -> float:
        """The cored length that tells bedrock from a boulder, for a tip this far below the rock head."""
        return max(LEAST_CORED_M, below_head_m + _PROVED_DIAMETERS * self.diameter_m)

    @property
    def deepest_m(self) -> float:
        """How far below the rock head the coring vouches for a tip, if it vouches for any."""
        return self.rock.cored_m - _PROVED_DIAMETERS * self.diameter_m

    def is_proved(self, below_head_m: float) -> bool:
        return round(self.rock.cored_m - self.coring_m(below_head_m), 3) >= 0
