"""Comparing and ordering names as a person would."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable


def folded(text: str) -> str:
    """Lower case, with no accents."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def squeezed(text: str) -> str:
    """Only the letters and digits, folded: `N (kN)` and `n_kn` are both `nkn`."""
    return re.sub(r"[\W_]", "", folded(text))


def name_key(name: str) -> str:
    """Equal for `P1`, `p01`, `P 1` and `P-1`, but not for `P1A`, `P1.1` or `P11`."""
    words = re.sub(r"(?<=[a-z])[\s._-]+(?=\d)|(?<=\d)[\s._-]+(?=[a-z])", "", " ".join(folded(name).split()))
    return re.sub(r"(?<![\d.])0+(?=\d)", "", words)


def case_key(name: str) -> str:
    """Equal for `G + Q` and `g+q`, but not for `G-Q`."""
    return folded(name).replace(" ", "")


def nearest(name: str, names: Iterable[str], key: Callable[[str], str] = name_key) -> str | None:
    """The one of `names` that was probably meant, if any is like it."""
    by_key = {key(each): each for each in names}
    return next((by_key[each] for each in difflib.get_close_matches(key(name), by_key, n=1)), None)


def natural_order(name: str) -> tuple[list[str], str]:
    """A sort key that puts P2 before P10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name_key(name))], name


def is_guid(text: str) -> bool:
    """Whether it has the form of an IFC GlobalId, in which case matters."""
    return bool(re.fullmatch(r"[0-3][0-9A-Za-z_$]{21}", text))
