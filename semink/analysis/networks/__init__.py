"""The two trained networks that sort strokes and group them. See docs/model-card-grouping.md.

Training imports the modules that make their input, so a change there needs new models.
"""
