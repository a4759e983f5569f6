"""Quick sizes and prices of caps and beams, to rank options. They reach no output: verification replaces them."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
from shapely import Polygon

from bim_fundacoes.elements.beams.loaded import LEAST_HEIGHT_M, LEAST_WIDTH_M, LONGEST_SPAN_HEIGHTS
from bim_fundacoes.elements.caps.bearing import bearings
from bim_fundacoes.elements.caps.depth import UNDER_TIES_M, Draft, estimated_height_m
from bim_fundacoes.elements.caps.loaded import pile_head
from bim_fundacoes.elements.seat import rectangles
from bim_fundacoes.elements.starters import joint_moments_knm, starter_depth_m
from bim_fundacoes.layout.beam_loads import column_seat
from bim_fundacoes.layout.burden import TIE_SPAN_M, Burden, Sharing
from bim_fundacoes.layout.cases import cap_weights_kn
from bim_fundacoes.layout.collars import CollarOption, collar_options
from bim_fundacoes.layout.ground import USUAL_DEPTH_M, Ground
from bim_fundacoes.layout.offers import Demand, Offer
from bim_fundacoes.layout.outlines import BEYOND_COLUMN_M, cap_corners, within
from bim_fundacoes.layout.proposal import Footprint, Form
from bim_fundacoes.layout.rules import UNDER_BEAM_M
from bim_fundacoes.methods.concrete import beam_section, strut_tie
from bim_fundacoes.methods.concrete.materials import element_cover_m, fcd_mpa, steel_for_cm2
from bim_fundacoes.methods.cost import concrete_cost, prism_quantities, steel_cost
from bim_fundacoes.methods.loads.factors import GAMMA_F
from bim_fundacoes.model.bar import steel_mass_kg
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.plane import Array, Frame, round_up, rounded_outline
from bim_fundacoes.model.settings import Settings

_SECONDARY_KG_M2 = 7.0  # of a cap's whole surface
_TIE_SHARE = 0.75  # of a tie, paid by each direction that needs one; some serve both their ends
_ANCHORED_CM2_M = 115.0  # top steel that can turn down under a thin column, per metre of width
_DEPTH_STEP_M = 0.5
_ANCHOR_SHARES = (0.95, 0.5, 0.25)  # of the soil's uplift, until the cage can take it
_TOO_SHALLOW_PER_M = 5.0  # on the cost, so that the caps that seem to fit in an imposed height are tried first
_USUAL_CAP_M, _USUAL_CAP_M2 = 0.9, 2.5  # a cap that a deep strap would deepen


def footprint(ground: Ground, form: Form, frame: Frame, burden: Burden) -> Footprint | None:
    """The form at this place, if its piles and struts seem to hold. The caller sees to the divisa."""
    offer, count, settings = ground.offer(form.size, burden.columns), len(form.piles_m), ground.settings
    if offer is None:
        return None
    if ground.insists(burden.columns):
        return unjudged(ground, form, frame, burden, cost=count * offer.bare_cost)
    loads = Sharing(offer, form, burden.service.turned(-frame.angle_rad), burden.design.turned(-frame.angle_rad))
    if loads.room_kn < 0.04 * loads.service.wrenches[:, 0].max():
        ground.block(burden.columns, "load")
        return None
    if burden.points_m is not None and len(form.group.free):
        area_m2 = float(burden.blocks_m[:, 2] @ burden.blocks_m[:, 3])
        if np.greater(*joint_moments_knm(form.group.free, loads.design.wrenches, burden.points_m, area_m2)).any():
            return None
    if count > 1 and not _bear(settings, form, frame, burden):
        ground.block(burden.columns, "bearing")
        return None
    if not (sized := _cap_size(settings, form, frame, burden, loads.design_kn, offer.least_cap_m)):
        ground.block(burden.columns, "struts")
        return None
    height_m, blocks_m, collar = sized
    if burden.points_m is not None:
        loads = loads.lowered(
            height_m + (collar.height_m if collar else 0.0) - settings.caps.embedment_m - USUAL_DEPTH_M
        )
    shape = within(Polygon(frame.outward(holding_corners_m(form, burden.points_m))), ground.lot)
    if not ground.avoids(burden.columns, shape):
        return None
    area_m2, round_m = shape.area, shape.length
    light_kn, heavy_kn = cap_weights_kn(
        ground.site, burden.columns, area_m2=area_m2, height_m=height_m, top_m=collar.top_m if collar else frame.z_m
    )
    if (spare_kn := loads.room_kn - heavy_kn) < 0:
        ground.block(burden.columns, "load")
        return None
    least_kn = loads.least_design_kn(light_kn - burden.lift_kn)
    demand = loads.demand(light_kn=light_kn, heavy_kn=heavy_kn, lift_kn=burden.lift_kn)
    if offer.zone.surcharge_kpa or demand.design_shear_kn:  # bending depends on the ground that is left below the cap
        offer = ground.offer(form.size, burden.columns, round_up(height_m - 0.1, _DEPTH_STEP_M)) or offer
    if not (priced := _pile_price(ground, offer, form, burden, demand)):
        return None
    pile_price, pull_kn = priced
    arms_m, _ = strut_tie.strut_arms_m(form.piles_m, blocks_m)
    pull_knm = float(loads.design_kn @ (arms_m * (np.hypot(*form.piles_m.T) + 0.7))) / (height_m - UNDER_TIES_M)
    steel_kg = 1.3 * steel_mass_kg(area_cm2=steel_for_cm2(pull_knm), length_m=1.0)
    if count > settings.caps.beam_model_above_piles:
        least_cm2 = beam_section.min_bending_steel_cm2(b_m=1.0, h_m=height_m, fck_mpa=settings.concrete.fck_mpa)
        steel_kg = max(steel_kg, 1.3 * steel_mass_kg(area_cm2=2 * least_cm2, length_m=area_m2))
    steel_kg += _SECONDARY_KG_M2 * (2 * area_m2 + round_m * height_m)
    cost = (
        count * pile_price + _prism_cost(settings, area_m2, round_m, height_m) + steel_cost(steel_kg, settings.prices)
    )
    cost += collar.cost(settings, area_m2) if collar else 0.0
    if imposed_m := ground.imposed(burden.columns).height_m:
        cost *= 1 + _TOO_SHALLOW_PER_M * max(height_m - imposed_m, 0.0)
    return Footprint(
        columns=burden.columns,
        form=form,
        frame=frame,
        piles_m=frame.outward(form.piles_m),
        shape=shape,
        height_m=height_m,
        spare_kn=round(spare_kn, 2),
        least_kn=least_kn,
        pull_kn=pull_kn,
        cost=cost + _TIE_SHARE * _usual_tie_cost(settings) * max(form.ties - burden.held, 0),
    )


def unjudged(ground: Ground, form: Form, frame: Frame, burden: Burden, *, cost: float) -> Footprint:
    """The form at this place, whether it holds or not. Over piles past the divisa it is not cut back."""
    piles_m, shape = frame.outward(form.piles_m), Polygon(frame.outward(holding_corners_m(form, burden.points_m)))
    reactions_kn = burden.design.turned(-frame.angle_rad).wrenches @ form.group.influence.T
    return Footprint(
        columns=burden.columns,
        form=form,
        frame=frame,
        piles_m=piles_m,
        shape=within(shape, ground.lot) if ground.may_stand(form.size, piles_m) else shape,
        height_m=USUAL_DEPTH_M,
        spare_kn=0.0,
        least_kn=reactions_kn.min(axis=0).clip(0),
        pull_kn=0.0,
        cost=cost + _TIE_SHARE * _usual_tie_cost(ground.settings) * max(form.ties - burden.held, 0),
    )


def _pile_price(ground: Ground, offer: Offer, form: Form, burden: Burden, demand: Demand) -> tuple[float, float] | None:
    """The cost of one pile, and the design pull that it covers; None if the pile would fail."""
    if max(-demand.least_kn, -demand.least_design_kn / GAMMA_F) > offer.uplift_kn:
        ground.block(burden.columns, "tension")
        return None
    for share in _ANCHOR_SHARES if burden.anchored else (0.0,):
        asked = demand
        if pull_kn := share * offer.uplift_kn:
            least_kn, design_kn = min(demand.least_kn, -pull_kn), min(demand.least_design_kn, -GAMMA_F * pull_kn)
            asked = replace(demand, least_kn=least_kn, least_design_kn=design_kn)
        price = offer.price(form.holds, asked)
        if not isinstance(price, Check):
            return price, max(-asked.least_design_kn, 0.0)
        ground.block(burden.columns, "member", price)
    return None


def holding_corners_m(form: Form, points_m: Array | None) -> Array:
    """The form's own, or with its faces moved out to hold the columns."""
    if (
        points_m is None
        or ((reach_m := (points_m @ form.normals.T).max(axis=0) + BEYOND_COLUMN_M) <= form.reach_m).all()
    ):
        return form.corners_m
    return cap_corners(form.normals, np.maximum(form.reach_m, reach_m))


def _bear(settings: Settings, form: Form, frame: Frame, burden: Burden) -> bool:
    """Whether the columns' own sections could bear on this form at its deepest. A collar would bear no more."""
    plain_kn = float(burden.blocks_m[:, 2] @ burden.blocks_m[:, 3]) * fcd_mpa(settings.concrete.fck_mpa) * 1000
    if burden.points_m is None or burden.design.wrenches[:, 0].max() <= plain_kn:
        return True
    seats = tuple(column_seat(column, frame) for column in burden.columns)
    outline_m = rounded_outline(holding_corners_m(form, burden.points_m))
    each = zip(burden.columns, bearings(seats, outline_m, settings.caps.max_height_m, settings.concrete), strict=True)
    return all(load.n_kn <= bearing.most_kn for column, bearing in each for load in column.design_loads)


def _cap_size(
    settings: Settings, form: Form, frame: Frame, burden: Burden, piles_kn: Array, least_m: float
) -> tuple[float, Array, CollarOption | None] | None:
    """The cap's height and the rectangles on it: the columns, or the least collars that keep them from crushing it."""
    draft = _draft(settings, form, burden.blocks_m, piles_kn)
    if height_m := estimated_height_m(draft, least_m):
        return height_m, burden.blocks_m, None
    if burden.points_m is not None and draft.layout:
        for collar in collar_options(settings, burden.columns, frame.angle_rad):
            blocks_m = np.vstack([rectangles(rounded_outline(frame.inward(each)))[0] for each in collar.corners_m])
            if not (draft := _draft(settings, form, blocks_m, piles_kn)).layout:
                break
            if height_m := estimated_height_m(draft, least_m):
                return height_m, blocks_m, collar
    return None


def _draft(settings: Settings, form: Form, blocks_m: Array, piles_kn: Array) -> Draft:
    (ax_m, ay_m), side = blocks_m[0, 2:].tolist(), settings.caps.column_side
    suits = form.layout and len(blocks_m) == 1 and form.layout.suits(ax_m=ax_m, ay_m=ay_m, side=side)
    return Draft(
        settings=settings,
        outline_m=form.corners_m,
        piles_m=form.piles_m,
        pile_m=form.size.diameter_m,
        bearing_m=pile_head(form.size).bearing_m,
        piles_kn=piles_kn,
        blocks_m=blocks_m,
        layout=form.layout if suits else None,
    )


def _prism_cost(settings: Settings, area_m2: float, sides_m: float, height_m: float) -> float:
    blinding_m = settings.caps.blinding_m
    quantities = prism_quantities(area_m2=area_m2, sides_m=sides_m, height_m=height_m, blinding_m=blinding_m)
    return concrete_cost(quantities, settings.prices)


def least_beam_height_m(span_m: float) -> float:
    return round_up(max(LEAST_HEIGHT_M, span_m / LONGEST_SPAN_HEIGHTS), 0.05)


def _usual_tie_cost(settings: Settings) -> float:
    length_m = TIE_SPAN_M - 1
    concrete = _prism_cost(settings, LEAST_WIDTH_M * length_m, 2 * length_m, least_beam_height_m(TIE_SPAN_M))
    return concrete + steel_cost(14 * TIE_SPAN_M, settings.prices)


def strap_section(
    settings: Settings, *, md_knm: float, vd_kn: float, head_m: float, length_m: float, span_m: float
) -> tuple[float, float, float] | None:
    """The width, height and cost of the cheapest strap, counting the caps that it would deepen.

    `vd_kn` is the shear in a head at least `head_m` wide. Inputs are taken up to steps, to share answers.
    """
    md_knm, vd_kn = (1.04 ** math.ceil(math.log(max(value, 1.0), 1.04)) for value in (md_knm, vd_kn))
    section = _strap_section(settings, md_knm, vd_kn, round(head_m, 1), round_up(length_m, 0.5), round_up(span_m, 0.5))
    if section is None or 2 * section[1] > span_m:
        return None
    return section[0], section[1], section[2] * length_m + section[3]


@lru_cache(maxsize=8192)
def _strap_section(
    settings: Settings, md_knm: float, vd_kn: float, head_m: float, length_m: float, span_m: float
) -> tuple[float, float, float, float] | None:
    fck_mpa, side_m = settings.concrete.fck_mpa, element_cover_m(settings.concrete) + 0.01
    lowest_m = round_up(max(least_beam_height_m(span_m), starter_depth_m(settings.concrete) + side_m + 0.02), 0.05)
    deepen = _prism_cost(settings, _USUAL_CAP_M2, 6.5, 1.0) + steel_cost(6.5 * _SECONDARY_KG_M2, settings.prices)
    options = []
    for h_m in np.arange(lowest_m, min(settings.beams.max_height_m, span_m / 2) + 1e-6, 0.1).round(2).tolist():
        d_m = h_m - side_m - max(0.03, 0.05 * h_m)
        by_moment_m = 1.15 * md_knm / beam_section.limit_moment_knm(b_m=1.0, d_m=d_m, fck_mpa=fck_mpa)
        by_moment_m /= 1.4 if settings.beams.compression_steel else 1.0
        by_shear_m = 1.15 * vd_kn / beam_section.shear(vd_kn=vd_kn, b_m=1.0, d_m=d_m, fck_mpa=fck_mpa).vrd2_kn
        by_bars_m = 2 * side_m + steel_for_cm2(md_knm / (0.92 * d_m)) / _ANCHORED_CM2_M
        b_m = round_up(max(LEAST_WIDTH_M, h_m / 4, by_moment_m, by_bars_m, by_shear_m * (by_shear_m > head_m)), 0.05)
        main_cm2 = beam_section.bending_steel_cm2(md_knm=md_knm, b_m=b_m, d_m=d_m, fck_mpa=fck_mpa)
        least_cm2 = beam_section.min_bending_steel_cm2(b_m=b_m, h_m=h_m, fck_mpa=fck_mpa)
        along_cm2 = 1.2 * (max(main_cm2, least_cm2) + least_cm2) + 2 * beam_section.skin_steel_cm2(b_m=b_m, h_m=h_m)
        stirrups_cm2 = beam_section.shear(vd_kn=md_knm / span_m, b_m=b_m, d_m=d_m, fck_mpa=fck_mpa).stirrups_cm2_m
        steel_kg = steel_mass_kg(area_cm2=along_cm2 + stirrups_cm2 * (b_m + h_m), length_m=1.0)
        per_m = 0.8 * _prism_cost(settings, b_m, 2.0, h_m) + steel_cost(steel_kg, settings.prices)
        options.append((b_m, h_m, per_m, 2 * deepen * max(h_m + UNDER_BEAM_M - _USUAL_CAP_M, 0.0)))
    return min(options, key=lambda each: each[2] * length_m + each[3], default=None)
