"""A check as a checker reads it, in Portuguese: clause, formula, numbers, limit and ratio."""

from bim_fundacoes.write.worked.clauses import clause_pt
from bim_fundacoes.write.worked.lines import Symbol, Worked, worked
from bim_fundacoes.write.worked.quantities import sides

__all__ = ["Symbol", "Worked", "clause_pt", "sides", "worked"]
