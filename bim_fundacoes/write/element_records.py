"""Each pile, cap, footing, collar and beam as its record in result.json."""

from dataclasses import asdict

from bim_fundacoes.model.design import Beam, Cap, Collar, Contact, Element, Footing, Pile, Settlement
from bim_fundacoes.write.figures import Record, amounts, compared, lengths, points, radians, rounded
from bim_fundacoes.write.footing_body import plan_size_m
from bim_fundacoes.write.pile_kinds import is_cast


def _concrete(element: Element) -> Record:
    material = amounts(element, "fck_mpa") | lengths(element, "cover_m")
    return {
        **(material if is_cast(element) else dict.fromkeys(material)),
        **amounts(element.quantities, *asdict(element.quantities)),
    }


def pile_record(pile: Pile) -> Record:
    max_load_kn, allowable_kn = compared(pile.max_load_kn, pile.allowable_kn)
    tension_kn, allowable_tension_kn = compared(-pile.min_load_kn, pile.allowable_tension_kn)
    return {
        "name": pile.name,
        "guid": pile.guid,
        "cap": pile.cap,
        "type": pile.type,
        "variant": pile.variant,
        "shape": pile.shape,
        **lengths(pile, "diameter_m", "x_m", "y_m", "cutoff_m", "length_m"),
        "angle_rad": radians(pile.angle_rad),
        "rake_rad": radians(pile.rake_rad),
        "azimuth_rad": radians(pile.azimuth_rad),
        "toe_m": points([pile.toe_m])[0],
        **lengths(pile, "tip_m"),
        "allowable_kn": allowable_kn,
        "allowable_tension_kn": allowable_tension_kn,
        "max_load_kn": max_load_kn,
        "min_load_kn": -tension_kn,
        **amounts(pile, "allowable_wind_kn", "drag_kn"),
        "tip_counted": bool(pile.tip_counted),
        "on_rock": bool(pile.on_rock),
        "preliminary": bool(pile.preliminary),
        "borehole": pile.borehole,
        "region": pile.region,
        **lengths(pile, "socket_m", "socket_diameter_m", "cage_length_m", "anchorage_m"),
        **amounts(pile, "shear_kn", "moment_knm", "deflection_mm"),
        **_concrete(pile),
    }


def _prism(element: Cap | Footing | Collar) -> Record:
    return {
        **lengths(element, "x_m", "y_m"),
        "angle_rad": radians(element.angle_rad),
        "outline_m": points(element.outline_m),
        **lengths(element, "top_m", "height_m"),
    }


def cap_record(cap: Cap) -> Record:
    return {
        "name": cap.name,
        "guid": cap.guid,
        "columns": cap.columns,
        **_prism(cap),
        "method": cap.method,
        **_concrete(cap),
        **_settled(cap.settlement),
    }


def footing_record(footing: Footing) -> Record:
    return {
        "name": footing.name,
        "guid": footing.guid,
        "columns": footing.columns,
        **_prism(footing),
        "size_m": plan_size_m(footing),
        "plateau_m": points(footing.plateau_m),
        **lengths(footing, "edge_height_m", "bottom_m"),
        **_concrete(footing),
        "contact": footing.contact and _contact(footing.contact),
        **_settled(footing.settlement),
    }


def collar_record(collar: Collar) -> Record:
    return {
        "name": collar.name,
        "guid": collar.guid,
        "kind": collar.kind,
        "column": collar.column,
        "support": collar.support,
        **_prism(collar),
        **_concrete(collar),
    }


def _contact(contact: Contact) -> Record:
    max_pressure_kpa, allowable_kpa = compared(contact.max_pressure_kpa, contact.allowable_kpa)
    return {
        "allowable_kpa": allowable_kpa,
        "max_pressure_kpa": max_pressure_kpa,
        **amounts(contact, "min_pressure_kpa", "n_mean"),
        **rounded(contact, ["compressed_ratio"], 6),
        "borehole": contact.borehole,
    }


def _settled(settlement: Settlement | None) -> Record:
    return {
        **(amounts(settlement, "settlement_mm") if settlement else {"settlement_mm": None}),
        "settlement": settlement and _settlement(settlement),
    }


def _settlement(settlement: Settlement) -> Record:
    return {
        "method": settlement.method,
        "combination": settlement.combination,
        **amounts(settlement, "load_kn", "alone_mm"),
        **rounded(settlement, ("kz_kn_m", "krx_knm_rad", "kry_knm_rad"), 1),
    }


def beam_record(beam: Beam) -> Record:
    start_m, end_m = points((beam.start_m, beam.end_m))
    return {
        "name": beam.name,
        "guid": beam.guid,
        "kind": beam.kind,
        "columns": beam.columns,
        "supports": beam.supports,
        "heads": [{"columns": head.columns, "cap": head.cap, **lengths(head, "width_m")} for head in beam.heads],
        "start_m": start_m,
        "end_m": end_m,
        "outline_m": points(beam.outline_m),
        **lengths(beam, "width_m", "height_m", "top_m"),
        **_concrete(beam),
    }
