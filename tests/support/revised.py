"""A revision of `yard`, made by hand: P3 is heavier on a deeper cap, P2 is gone, and a pile of B4 has moved."""

from dataclasses import replace

from bim_fundacoes.model.site import Load


def revised_site(site):
    heavier = {"loads": (Load("G", 2340.0),), "design_loads": (Load("G", 1.4 * 2340.0),)}
    kept = (column for column in site.columns if column.name != "P2")
    return replace(site, columns=tuple(replace(x, **heavier) if x.name == "P3" else x for x in kept))


def revised_geometry(geometry):
    def pile(old):
        if old.cap == "B3":
            return replace(old, cutoff_m=old.cutoff_m - 0.15)
        return replace(old, x_m=old.x_m + 0.03, y_m=old.y_m + 0.04) if old.name == "E4-3" else old

    return replace(
        geometry,
        piles=tuple(pile(each) for each in geometry.piles if each.cap != "B2"),
        caps=tuple(replace(x, height_m=1.3) if x.name == "B3" else x for x in geometry.caps if x.name != "B2"),
        beams=tuple(beam for beam in geometry.beams if beam.name != "VB1"),
    )
