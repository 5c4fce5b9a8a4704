"""The web page and the SPARQL endpoint: a thin face on the workspace.

`routes/` has a module for each part of the page, and `static/js/views/` an ES module for each view.
There is no build step: edit a file and reload. Format them with `prettier --print-width 100`.
No route takes a path, so pages are drawn only from documents that the workspace has filed.
"""
