"""How the networks that sort and group strokes are trained, on composed pages."""
