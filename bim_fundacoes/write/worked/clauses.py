"""The source of a check, in Portuguese."""

import re
from functools import cache

_WORDS = {
    "project rule": "critério de projeto",
    "project limit": "limite de projeto",
    "practice": "prática usual",
    "the rig": "limite do equipamento",
    "unconfirmed": "não conferido no original",
    "maker's data": "dados do fabricante",
    "table": "tabela",
    "statics": "estática",
    "annex": "anexo",
    "and": "e",
}
_WORD = re.compile(rf"\b({'|'.join(_WORDS)})\b")


@cache
def clause_pt(clause: str) -> str:
    return _WORD.sub(lambda found: _WORDS[found[0]], clause)
