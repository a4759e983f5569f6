"""A failure that the engineer accepts, with the reason on record."""

from pydantic import Field

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.table import Table, Text


class Acceptance(Table):
    """A failure that no longer sets the exit status of [`check`](check.md#accepting-a-failure). `design` ignores it."""

    code: Text
    """The code of the check."""
    element: str
    """The name or the GlobalId of the element; empty for a check of the whole job."""
    reason: Text
    """Why it is accepted."""
    by: str = ""
    """Who accepts it."""
    up_to_demand: float | None = None
    """A larger demand, in the check's unit, is not accepted."""
    up_to_ratio: float | None = Field(default=None, gt=1)
    """A larger ratio of demand to capacity is not accepted."""

    def concerns(self, check: Check, guid: str | None) -> bool:
        """`guid` is that of the check's element."""
        return self.code == check.code and self.element in (check.element, guid)

    def reaches(self, check: Check) -> bool:
        """Whether the failure is within its limits. One that has no ratio is beyond any limit on it."""
        by_demand = self.up_to_demand is None or check.demand <= self.up_to_demand
        return by_demand and (self.up_to_ratio is None or (check.ratio is not None and check.ratio <= self.up_to_ratio))
