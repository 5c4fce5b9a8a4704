"""W3C InkML: read as Office, OneNote and Anoto pens write it, and written with its pages.

Only synthetic files test canvas transforms, ranges and continued traces.
"""
