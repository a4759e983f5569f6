"""The `[settlement]` table: the method, the ground it reads, and the limits."""

from typing import Literal

from pydantic import Field

from bim_fundacoes.model.pile_size import Diameter
from bim_fundacoes.model.table import Table

SettlementMethod = Literal["aoki_lopes", "cintra_aoki", "randolph_wroth", "poulos_davis", "equivalent_raft"]


class ElasticLayer(Table):
    """One layer of the engineer's own profile, listed downwards from `soil.ground_level_m`."""

    thickness_m: float = Field(ge=0.01, le=500)
    """Thickness. The last layer is extended, or cut, to the incompressible base."""
    e_mpa: float = Field(ge=0.1, le=5000)
    """Young's modulus."""
    nu: float = Field(ge=0, le=0.5)
    """Poisson's ratio."""
    effective_kn_m3: float = Field(default=20.0, ge=1, le=30)
    """Effective unit weight, for `cintra_aoki`; it matters only with a `janbu_n` in or below this layer."""
    janbu_n: float = Field(default=0.0, ge=0, le=1)
    """Janbu's exponent, by which `cintra_aoki` stiffens the layer under load."""


class ChartFactors(Table):
    """What the engineer read from the charts of Poulos & Davis 1980 for one pile."""

    diameter_m: Diameter
    """The pile's diameter."""
    length_m: float = Field(gt=0)
    """Its length. The factors serve piles within 0.5 m of it."""
    e_soil_mpa: float = Field(ge=0.1, le=5000)
    """The soil's modulus with which the charts were entered."""
    i0: float = Field(gt=0, le=1)
    """I0, the influence factor of a rigid pile."""
    rk: float = Field(ge=1, le=20)
    """Rk, for the pile's compressibility."""
    rv: float = Field(gt=0, le=1)
    """Rν, for Poisson's ratio."""
    rh_or_rb: float = Field(gt=0, le=1)
    """Rh, for the layer's thickness under a floating pile; or Rb, for the stiff base of an end-bearing one."""


class SettlementRules(Table):
    """Settlement (recalque) and distortion."""

    method: SettlementMethod = "aoki_lopes"
    """Only `aoki_lopes` lets caps act on one another. `equivalent_raft` sees one cap, and the others one pile."""
    warn_total_mm: float = Field(default=25.0, gt=0)
    """A cap that settles more than this gives a warning."""
    max_total_mm: float = Field(default=50.0, gt=0)
    """A cap that settles more than this fails."""
    warn_distortion_inverse: float = Field(default=500.0, ge=50)
    """An angular distortion over 1 in this gives a warning."""
    max_distortion_inverse: float = Field(default=300.0, ge=50)
    """An angular distortion over 1 in this fails."""
    extension_building_widths: float = Field(default=1.0, ge=0, le=10)
    """With no rock or rigid base, the ground compresses to this many of the building's widths below the deepest tip."""
    extension_group_widths: float = Field(default=2.0, ge=0, le=10)
    """The same, in widths of the widest pile group. The deepest of the three extensions counts."""
    extension_diameters: float = Field(default=5.0, ge=1, le=100)
    """The same, in pile diameters."""
    layers: tuple[ElasticLayer, ...] = ()
    """The engineer's own profile, for the whole site, in place of the moduli from the logs."""
    cintra_aoki_modulus: Literal["teixeira_godoy", "aoki"] = "teixeira_godoy"
    """The moduli of `cintra_aoki`: those of the other methods, or its authors' 3, 4 or 6 K N by pile type."""
    janbu_sandy: float = Field(default=0.5, ge=0, le=1)
    """Janbu's exponent of sandy soil, for `cintra_aoki`."""
    janbu_clayey: float = Field(default=0.0, ge=0, le=1)
    """Janbu's exponent of clayey soil, for `cintra_aoki`."""
    least_slenderness: float = Field(default=5.0, ge=1)
    """Length in the ground over diameter below which `randolph_wroth` gives no figure."""
    raft_end_bearing: bool = False
    """Put the `equivalent_raft` at the tips, as for end-bearing piles, and not at 2/3 of their length."""
    poulos_davis: tuple[ChartFactors, ...] = ()
    """Chart factors for `poulos_davis`. A pile with none is not checked."""
