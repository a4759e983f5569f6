"""formas.dxf: the concrete of the caps, footings, collars and beams, with no bars."""
