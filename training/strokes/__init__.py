"""How the stroke reader is trained."""
