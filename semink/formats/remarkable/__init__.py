"""reMarkable tablets: single pages, bundles, and the documents of a xochitl folder.

Only synthetic files test deleted and reordered pages, the trash, hidden layers, and the .highlights
files of firmware 2.
"""
