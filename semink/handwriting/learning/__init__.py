"""What training the stroke model needs, as far as NumPy alone can do it."""
