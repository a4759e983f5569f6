"""The survey in text: each pile's offset and reactions, and each cap's verdict."""

from collections.abc import Iterator

from bim_fundacoes.cli.columns import TextColumn, laid_out
from bim_fundacoes.cli.terminal import Line
from bim_fundacoes.model.as_built import AsBuilt
from bim_fundacoes.model.messages import Language, message
from bim_fundacoes.write.drawings.lettering import natural_order
from bim_fundacoes.write.phrases import grouped

_STYLES = {"reinforce": "red", "rejected": "red", "not_checked": "yellow"}


def as_built_lines(built: AsBuilt, language: Language) -> Iterator[Line]:
    def say(code: str, **values: int) -> str:
        return message(f"as_built_{code}", **values).text(language)

    def column(heading: str, group: str, values: list[float | None], places: int) -> TextColumn:
        cells = ["-" if each is None else f"{each:z.{places}f}" for each in values]
        return TextColumn(heading, [each.replace(".", ",") if language == "pt" else each for each in cells], say(group))

    piles = sorted((pile for pile in built.piles if pile.surveyed), key=lambda pile: natural_order(pile.designed.name))
    over = sum(not pile.within_tolerance for pile in piles)
    yield from (Line(""), Line(say("title", surveyed=len(piles), piles=len(built.piles), over=over), "bold"))
    columns = [
        TextColumn(f"  {say('pile')}", [f"  {pile.designed.name}" for pile in piles], align="<"),
        TextColumn(say("cap"), [pile.designed.cap or "-" for pile in piles], align="<"),
        column("dX", "offsets", [100 * pile.shift_m[0] for pile in piles], 1),
        column("dY", "offsets", [100 * pile.shift_m[1] for pile in piles], 1),
        column("total", "offsets", [100 * pile.offset_m for pile in piles], 1),
        column(say("limit"), "offsets", [100 * pile.tolerance_m for pile in piles], 1),
        TextColumn("", [" " if pile.within_tolerance else "*" for pile in piles]),
        column(
            say("designed"), "loads", [x.designed_loads.max_load_kn if x.designed_loads else None for x in piles], 0
        ),
        column(say("built"), "loads", [pile.loads.max_load_kn if pile.loads else None for pile in piles], 0),
        column(say("allowable"), "loads", [pile.loads.allowable_kn if pile.loads else None for pile in piles], 0),
    ]
    yield from laid_out(columns)
    yield Line("")
    for caps in grouped(built.caps, lambda cap: cap.verdict):
        names = ", ".join(sorted((cap.name or "-" for cap in caps), key=natural_order))
        yield Line(f"  {say(f'verdict_{caps[0].verdict}')}: {names}", _STYLES.get(caps[0].verdict, ""))
