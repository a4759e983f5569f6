"""The issues of a design."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Revision:
    """One row of the revision table."""

    code: str
    date: str
    description: str
