"""foundation.ifc: the source model, whole and in its own schema and units, with the foundations added."""
