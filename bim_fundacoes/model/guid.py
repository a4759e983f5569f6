"""How our elements are known in IFC: GlobalIds that are the same on every run, and a property set."""

import string
import uuid

OUR_SET = "BimFundacoes"
"""The property set that marks an IFC element as written by this program."""

_ALPHABET = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
_NAMESPACE = uuid.UUID("6f1d0c1e-5b0a-4e0b-9d53-6122d6118000")


def stable_guid(*identity: str) -> str:
    """The 22-character GlobalId of whatever the strings of `identity` name."""
    number = uuid.uuid5(_NAMESPACE, "\n".join(identity)).int
    return "".join(_ALPHABET[(number >> shift) & 63] for shift in range(126, -1, -6))


def is_stable(guid: str) -> bool:
    """Whether `stable_guid` could have made it. Most programs make random ones, which are of another UUID version."""
    if len(guid) != 22 or not set(guid) <= set(_ALPHABET):
        return False
    number = sum(_ALPHABET.index(letter) << 6 * place for place, letter in enumerate(reversed(guid)))
    return uuid.UUID(int=number % 2**128).version == 5
