"""cargas.dxf: the columns and the loads that they bring to the foundation."""
