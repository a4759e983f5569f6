"""English soil descriptions, as AGS files have them, in the Portuguese words that decide the class (project rule)."""

import re

_SOILS = {"sand": "areia", "silt": "silte", "clay": "argila"}
_QUALIFIERS = {"sandy": "arenosa", "silty": "siltosa", "clayey": "argilosa", "gravelly": "com pedregulhos"}
_WEAK = {
    r"made ground|\bfill\b|rubble": "aterro",
    r"\bpeat": "turfa",
    r"(?<!in)(?<!non-)organic\b|topsoil": "organica",
}
_MAIN = re.compile(
    r"(?i)\b(sand|silt|clay|gravel|peat|cobble|boulder|chalk|rock|shale|\w+stone|granite|gneiss|basalt)s?\b"
)
_PORTUGUESE = re.compile(r"(?i)arei|\baren|argil|silt[eo]|aterro|turf")


def in_portuguese(description: str) -> str:
    """`Firm sandy CLAY` is `argila arenosa`. A description that is not in English is given back as it is.

    The main soil is the first one in capitals, or else the last before any "with". Its nearest qualifier comes first.
    """
    if _PORTUGUESE.search(description):
        return description
    words = [word for pattern, word in _WEAK.items() if re.search(pattern, description, re.IGNORECASE)]
    named = list(_MAIN.finditer(description))
    if not named:
        return " ".join(words) or description
    capitals = [] if description.isupper() else [each for each in named if each[0].isupper()]
    main = capitals[0] if capitals else named[0]
    if not capitals:  # "clay sand" is a sand, but "sand and clay" starts with its main soil
        for each in named[1:]:
            main = each if not description[main.end() : each.start()].strip(" -") else main
    if main[1].lower() not in _SOILS:
        return " ".join(words)
    before = re.findall(rf"(slightly )?\b({'|'.join(_QUALIFIERS)})\b", description[: main.start()].lower())
    qualifiers = [f"{'pouco ' if slight else ''}{_QUALIFIERS[word]}" for slight, word in reversed(before)]
    clause = re.split(r"[.;(]", description[main.end() :].lower())[0]
    after = [f"com {_SOILS[word]}" for word in re.findall(r"\b(sand|silt|clay)\b", clause)]
    return " ".join([_SOILS[main[1].lower()], *qualifiers, *after, *words])
