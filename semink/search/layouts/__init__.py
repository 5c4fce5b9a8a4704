"""Finding pages by their blocks: two descriptions of a layout, their ranking and their index."""
