"""`piles.catalogues`: the rows of shipped and user's tables join `piles.sections`."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from bim_fundacoes.model.messages import message
from bim_fundacoes.model.pile_settings import Piles
from bim_fundacoes.read.findings import Findings, listed, quoted, refusal, suggestion
from bim_fundacoes.read.piles.sizes import key_of, name_of
from bim_fundacoes.read.piles.table import Offer, read_catalogue

SHIPPED = {file.stem: file for file in sorted((Path(__file__).parent / "catalogues").glob("*.csv"))}


def with_catalogues(
    piles: Piles, locate: Callable[[str], Path], at: str, found: Findings, imposed: Sequence[str] = ()
) -> Piles:
    """The settings, with the catalogues' rows of the types on offer. Of two for one size, the first listed counts.

    `locate` gives the file of a path as it was written, and `at` says where. Overrides ask for the types `imposed`.
    """
    if not piles.catalogues or piles.given:
        return piles
    sections = {key_of(pile): ("piles.sections", pile) for pile in piles.sections}
    for name in dict.fromkeys(piles.catalogues):
        with found.carrying_on():
            offers = _of_types(
                name, read_catalogue(_file(name, locate, at), found), [*dict.fromkeys((*piles.types, *imposed))], at
            )
            _note_lacking(name, offers, found)
            if name in SHIPPED:
                sources = "; ".join(dict.fromkeys(offer.source for offer in offers))
                found.warnings.append(message("catalogue_published", catalogue=name, source=sources))
            for pile in (offer.pile for offer in offers if offer.pile):
                home, kept = sections.setdefault(key_of(pile), (name, pile))
                if kept != pile:
                    loads = {"kept_kn": kept.load_kn, "other_kn": pile.load_kn}
                    found.warnings.append(
                        message("catalogue_row_hidden", pile=name_of(pile), kept=home, other=name, **loads)
                    )
    return piles.model_copy(update={"sections": tuple(pile for _, pile in sections.values())})


def _file(name: str, locate: Callable[[str], Path], at: str) -> Path:
    if name in SHIPPED:
        return SHIPPED[name]
    if not (path := locate(name)).suffix:
        raise refusal("catalogue_unknown", at=at, name=quoted(name), suggestion=suggestion(name, list(SHIPPED)))
    return path


def _of_types(name: str, offers: Sequence[Offer], types: Sequence[str], at: str) -> list[Offer]:
    if not (wanted := [offer for offer in offers if offer.type in types]):
        held = ", ".join(dict.fromkeys(offer.type for offer in offers))
        raise refusal("catalogue_other_types", at=at, catalogue=name, types=", ".join(types), held=held)
    return wanted


def _note_lacking(name: str, offers: Sequence[Offer], found: Findings) -> None:
    """A warning; or a problem when they leave a type with no row, since plain sizes would then stand in for it."""
    lines = defaultdict(list)
    for offer in offers:
        if offer.lacks:
            lines[offer.type, offer.lacks].append(str(offer.line))
    for (kind, lacks), own in lines.items():
        others = any(offer.pile for offer in offers if offer.type == kind)
        code = "catalogue_rows_left_out" if others else "catalogue_type_unusable"
        notice = message(code, catalogue=name, type=kind, lines=listed(own), keys=", ".join(lacks))
        (found.warnings if others else found.problems).append(notice)
