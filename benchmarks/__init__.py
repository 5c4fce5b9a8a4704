"""How each published figure is made. Not installed."""
