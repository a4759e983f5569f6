"""The part that a keep-out had in leaving a column without a foundation."""

from bim_fundacoes.layout.plot import Plot
from bim_fundacoes.model.messages import Message, message

_FOR_LACK_OF_ROOM = ("strap", "partner", "divisa", "load", "conflict", "toes")


def with_keep_out(why: Message, name: str, plot: Plot) -> Message:
    """It replaces a reason that would blame the divisa or the loads for the room that it took, and joins any other."""
    if plot.avoidance and (over := plot.avoidance.met_by(plot.sections[name])):
        return message("unfounded_in_keep_out", name, name=over.name, clearance_m=over.clearance_m)
    if not (met := plot.kept_out.get(name)):
        return why
    reason = why.code.partition("_")[2]
    if reason in _FOR_LACK_OF_ROOM or (reason == "size" and not plot.blocked[name]["size"]):
        return message("unfounded_keep_out", name, name=met.name, clearance_m=met.clearance_m)
    return message("unfounded_also_keep_out", name, why=why, name=met.name)
