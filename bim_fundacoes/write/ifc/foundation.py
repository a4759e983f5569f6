"""Each element of a design, and each of its bars, in IFC. Names and descriptions are in Portuguese."""

import math
from collections import defaultdict
from pathlib import Path

from ifcopenshell import entity_instance as Entity

from bim_fundacoes.model.bar import Bar, Role, bar_area_cm2
from bim_fundacoes.model.design import Beam, Cap, Collar, Design, Element, Footing, Pile, Settlement
from bim_fundacoes.model.guid import OUR_SET
from bim_fundacoes.write.figures import compared
from bim_fundacoes.write.footing_body import footing_title, plan_size_m
from bim_fundacoes.write.ifc.building import add_columns
from bim_fundacoes.write.ifc.discipline import foundations_alone
from bim_fundacoes.write.ifc.document import Document, scope_of
from bim_fundacoes.write.ifc.earlier import Earlier
from bim_fundacoes.write.ifc.properties import Properties, Value
from bim_fundacoes.write.ifc.solids import Solids
from bim_fundacoes.write.ifc.source import empty_model, open_source
from bim_fundacoes.write.ifc.spatial import Spatial
from bim_fundacoes.write.pile_body import is_envelope, is_raked, lean, size_of
from bim_fundacoes.write.pile_kinds import is_cast, kind_of, material_name, size_name, type_title
from bim_fundacoes.write.site_names import KIND_NAMES

_BAR_KINDS: dict[Role, tuple[str, str]] = {
    "tie": ("Tirante", "MAIN"),
    "mesh": ("Malha de distribuição", "MAIN"),
    "suspension": ("Armadura de suspensão", "SHEAR"),
    "top": ("Armadura superior", "MAIN"),
    "bottom": ("Armadura inferior", "MAIN"),
    "skin": ("Armadura de pele", "EDGE"),
    "stirrup": ("Estribo", "SHEAR"),
    "hoop": ("Estribo horizontal", "LIGATURE"),
    "longitudinal": ("Armadura longitudinal", "MAIN"),
    "starter": ("Arranque", "MAIN"),
}
_STEEL_GRADE = "CA-50"
_ENVELOPE = "O sólido é a envoltória da seção. Seção real: ver o catálogo do fabricante."


def write_ifc(design: Design, path: Path) -> None:
    """Write the site's model with the design's foundations in place of any that we put there before; or those alone."""
    site = design.site
    file = open_source(site.model) if site.model else empty_model(site.name)
    if not site.model:
        add_columns(Document(file, scope_of(file)), site)
    earlier = Earlier(file, {element.guid for element in design.elements})
    writer = _Elements(Document(file, scope_of(file), earlier.vacancies), design)
    for element in design.elements:
        writer.add(element)
    writer.close()
    earlier.close()
    if site.output.ifc == "foundations":
        file = foundations_alone(file, [each for each in earlier.vacancies.filled.values() if each.is_a("IfcElement")])
    path.write_text(file.to_string(), encoding="utf-8", newline="\n")  # `file.write` does not report a full disk


class _Elements:
    def __init__(self, document: Document, design: Design) -> None:
        self._document, self._design = document, design
        self._solids, self._properties = Solids(document), Properties(document)
        self._spatial = Spatial(document, {column.guid for column in design.site.columns})
        self._cap_tops_m = {cap.name: cap.top_m for cap in design.caps}
        self._preliminary = design.preliminary
        self._failures: dict[str, list[str]] = defaultdict(list)
        for check in design.failures:
            self._failures[check.element].append(check.code)

    def add(self, element: Element) -> None:
        """The element and its bars. A pile goes into the storey of its cap."""
        level_m = self._cap_tops_m.get(element.cap, element.cutoff_m) if isinstance(element, Pile) else element.top_m
        container = self._spatial.container_at(level_m)
        tilt = lean(element) if isinstance(element, Pile) and is_raked(element) else None
        host = self._document.rooted(
            "IfcPile" if isinstance(element, Pile) else "IfcFooting",
            element.guid,
            Name=element.name,
            Tag=element.name,
            ObjectPlacement=self._spatial.place(element.frame, container, tilt),
            Representation=self._solids.concrete(element, self._design.site.settings),
        )
        if isinstance(element, Pile):
            values = self._pile(host, element)
        elif isinstance(element, Cap):
            values = self._cap(host, element)
        elif isinstance(element, Footing):
            values = self._footing(host, element)
        elif isinstance(element, Collar):
            values = self._collar(host, element)
        else:
            values = self._beam(host, element)
        self._concrete(host, element, values)
        bars = [self._bar(host, bar) for bar in element.bars]
        if bars:  # not an aggregation, which would say that the bars are the whole of the element's body
            self._document.relate("IfcRelAssignsToProduct", element.guid, RelatedObjects=bars, RelatingProduct=host)
        container.contents += [host, *bars]

    def close(self) -> None:
        self._spatial.close()
        self._properties.close()

    def _classify(self, entity: Entity, name: str, predefined_type: str) -> None:
        entity.ObjectType, entity.PredefinedType = name, predefined_type
        own = {"ElementType": name} if predefined_type == "USERDEFINED" else {}
        self._properties.classify(entity, Name=name, PredefinedType=predefined_type, **own)

    def _pile(self, entity: Entity, pile: Pile) -> dict[str, Value]:
        kind, settings = kind_of(pile.type), self._design.site.settings
        predefined_type = "DRIVEN" if kind.driven else "BORED"
        if self._document.is_2x3:  # which tells piles by how they carry their load: on rock, or by shaft and tip
            predefined_type = "SUPPORT" if pile.on_rock else "FRICTION"
            entity.ConstructionType = kind.construction
        name = f"{type_title(pile.type)} {size_name(pile)} cm {pile.variant}".strip()
        self._classify(entity, name, predefined_type)
        if envelope := is_envelope(pile, settings):
            entity.Description = _ENVELOPE
        area_m2 = size_of(pile, settings).material_m2
        volume_m3 = pile.quantities.concrete_m3 if kind.cast else area_m2 * pile.length_m
        quantities = {"Length": pile.length_m, "CrossSectionArea": area_m2, "NetVolume": volume_m3}
        self._properties.quantify(entity, "Qto_PileBaseQuantities", quantities)
        max_load_kn, allowable_kn = compared(pile.max_load_kn, pile.allowable_kn)
        return {
            "Kind": "pile",
            "PileType": pile.type,
            "ConstructionType": kind.construction,
            "Variant": pile.variant,
            "Shape": pile.shape,
            "BodyIsEnvelope": envelope,
            "Cap": pile.cap,
            "Borehole": pile.borehole,
            "Region": pile.region,
            "TipCounted": bool(pile.tip_counted),
            "OnRock": bool(pile.on_rock),
            **({"RockConfirmed": not pile.preliminary} if pile.on_rock else {}),
            "AllowableLoad_kN": allowable_kn,
            "MaxLoad_kN": max_load_kn,
            **_rounded(
                MinLoad_kN=pile.min_load_kn,
                AllowableTension_kN=pile.allowable_tension_kn,
                AllowableWindLoad_kN=pile.allowable_wind_kn,
                NegativeFriction_kN=pile.drag_kn,
                DesignShear_kN=pile.shear_kn,
                DesignMoment_kNm=pile.moment_knm,
                HeadDeflection_mm=pile.deflection_mm,
                Diameter_m=pile.diameter_m,
                Length_m=pile.length_m,
                CutOffLevel_m=pile.cutoff_m,
                TipLevel_m=pile.tip_m,
                SocketLength_m=pile.socket_m or None,
                SocketDiameter_m=pile.socket_diameter_m,
                CageLength_m=pile.cage_length_m if pile.bars else None,
            ),
            **(_rake(pile) if is_raked(pile) else {}),
        }

    def _cap(self, entity: Entity, cap: Cap) -> dict[str, Value]:
        self._classify(entity, "Bloco de coroamento", "PILE_CAP")
        values = self._block(entity, cap, *plan_size_m(cap))
        return {"Kind": "cap", "Method": cap.method, **_settlement(cap.settlement), **values}

    def _footing(self, entity: Entity, footing: Footing) -> dict[str, Value]:
        self._classify(entity, footing_title(footing), "PAD_FOOTING")
        values = self._block(entity, footing, *plan_size_m(footing))
        values |= _rounded(EdgeHeight_m=footing.edge_height_m, BaseLevel_m=footing.bottom_m)
        if contact := footing.contact:
            values["MaxPressure_kPa"], values["AllowableStress_kPa"] = compared(
                contact.max_pressure_kpa, contact.allowable_kpa
            )
            values["Borehole"] = contact.borehole
            values |= _rounded(
                MinPressure_kPa=contact.min_pressure_kpa,
                CompressedRatio=contact.compressed_ratio,
                MeanNspt=contact.n_mean,
            )
        return {"Kind": "footing", **values, **_settlement(footing.settlement)}

    def _collar(self, entity: Entity, collar: Collar) -> dict[str, Value]:
        """Not an IfcColumn, which whoever reads the model next would take for one more column to found."""
        self._classify(entity, KIND_NAMES[collar.kind], "USERDEFINED")
        return {"Kind": collar.kind, "Support": collar.support, **self._block(entity, collar, *plan_size_m(collar))}

    def _beam(self, entity: Entity, beam: Beam) -> dict[str, Value]:
        name = f"{KIND_NAMES[beam.kind]} {beam.width_m * 100:g}x{beam.height_m * 100:g}"
        self._classify(entity, name, "FOOTING_BEAM")
        values = self._block(entity, beam, beam.length_m, beam.width_m)
        return {"Kind": beam.kind, "Supports": ", ".join(beam.supports), **values}

    def _block(
        self, entity: Entity, element: Cap | Footing | Collar | Beam, length_m: float, width_m: float
    ) -> dict[str, Value]:
        amounts = element.quantities
        sizes = {"Length": length_m, "Width": width_m, "Height": element.height_m, "NetVolume": amounts.concrete_m3}
        self._properties.quantify(entity, "Qto_FootingBaseQuantities", sizes)
        return {
            **({"Column": element.column} if isinstance(element, Collar) else {"Columns": ", ".join(element.columns)}),
            **_rounded(
                TopLevel_m=element.top_m,
                Height_m=element.height_m,
                Formwork_m2=amounts.formwork_m2,
                Blinding_m3=amounts.blinding_m3,
                Excavation_m3=amounts.excavation_m3,
            ),
        }

    def _concrete(self, entity: Entity, element: Element, values: dict[str, Value]) -> None:
        """What all elements have in common."""
        properties, steel = self._properties, isinstance(element, Pile) and element.type == "steel"
        properties.make_of(entity, material_name(element), "steel" if steel else "concrete")
        if is_cast(element):
            values |= _rounded(Fck_MPa=element.fck_mpa, Cover_m=element.cover_m)
        values |= _rounded(Steel_kg=sum(bar.mass_kg for bar in element.bars))
        values["Preliminary"] = self._preliminary
        values["FailedChecks"] = ", ".join(dict.fromkeys(self._failures[element.name]))
        properties.describe(entity, OUR_SET, values)
        if self._document.is_2x3:
            return
        properties.describe(entity, f"Pset_{entity.is_a().removeprefix('Ifc')}Common", {"LoadBearing": True})
        if is_cast(element):
            general: dict[str, Value] = {
                "StrengthClass": f"C{element.fck_mpa:g}",
                "ExposureClass": self._design.site.settings.concrete.exposure,
                "ConcreteCover": self._document.length(element.cover_m),
            }
            properties.describe(entity, "Pset_ConcreteElementGeneral", general)

    def _bar(self, host: Entity, bar: Bar) -> Entity:
        """One entity for all the copies of a mark: an entity for each copy makes a model too heavy to work with."""
        document, properties = self._document, self._properties
        kind, predefined_type = _BAR_KINDS[bar.role]
        predefined_type = "RING" if bar.ring else predefined_type
        kind = "Espiral" if bar.spiral else f"{kind} circular" if bar.ring else kind
        name = f"{kind} ø{bar.diameter_mm:g}"
        section: dict[str, Value] = {
            "NominalDiameter": document.length(bar.diameter_mm / 1000),
            "CrossSectionArea": document.measure("AREAUNIT", bar_area_cm2(bar.diameter_mm) / 1e4),
            "BarSurface": "TEXTURED",
        }
        entity = document.rooted(
            "IfcReinforcingBar",
            document.guid(host.GlobalId, bar.mark),
            Name=f"{host.Name} {bar.mark}",
            ObjectType=name,
            ObjectPlacement=document.add("IfcLocalPlacement", host.ObjectPlacement, document.origin),
            Representation=self._solids.bars(bar),
            Tag=bar.mark,
            SteelGrade=_STEEL_GRADE,
            BarLength=document.length(bar.length_m),
            **section,
            **{"BarRole" if document.is_2x3 else "PredefinedType": predefined_type},
        )
        properties.classify(entity, Name=name, PredefinedType=predefined_type, **section)
        properties.make_of(entity, f"Aço {_STEEL_GRADE}", "steel")
        totals = {"Count": bar.count, "Length": bar.count * bar.length_m, "Weight": bar.mass_kg}
        properties.quantify(entity, "Qto_ReinforcingElementBaseQuantities", totals)
        sizes = _rounded(Diameter_mm=bar.diameter_mm, CutLength_m=bar.length_m, Spacing_m=bar.spacing_m)
        sizes |= {"Turns": bar.spiral.turns} if bar.spiral else {}
        properties.describe(entity, OUR_SET, {"Kind": "bar", "Role": bar.role, "Count": bar.count, **sizes})
        return entity


def _rake(pile: Pile) -> dict[str, Value]:
    toe_x_m, toe_y_m = pile.toe_m
    angles = _rounded(Rake_deg=math.degrees(pile.rake_rad), Azimuth_deg=round(math.degrees(pile.azimuth_rad), 3) % 360)
    return angles | _rounded(ToeX_m=toe_x_m, ToeY_m=toe_y_m)


def _settlement(found: Settlement | None) -> dict[str, Value]:
    if found is None:
        return {}
    return {"SettlementMethod": found.method} | _rounded(
        Settlement_mm=found.settlement_mm,
        SettlementLoad_kN=found.load_kn,
        SpringZ_kN_m=found.kz_kn_m,
        SpringRX_kNm_rad=found.krx_knm_rad,
        SpringRY_kNm_rad=found.kry_knm_rad,
    )


def _rounded(**values: float | None) -> dict[str, Value]:
    return {name: round(float(value), 3) + 0.0 for name, value in values.items() if value is not None}
