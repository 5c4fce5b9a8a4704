"""How a page looks: typed blocks, found from a PDF's own objects or from a picture of the page.

`objects` and `scans` each give a page's `Parts`, and `segment` assembles parts into blocks.
"""
