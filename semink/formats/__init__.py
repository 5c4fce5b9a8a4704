"""One module a file format, all giving the same `Document`.

A format's module has `recognizes(head)`, which decides from the start of a file, and
`read(source)`, which gives pages with strokes in points from the top left. `read` raises
`InputError` for a useless file, and adds to `Document.warnings` for a damaged part. If a document
has more files, `parts(path)` lists them, so that `sync` and `watch` see them change.

Build on `xmltree`, `packing`, `paper` and `erasing`, and import a heavy library inside `read`.
`reading` checks every document against the limits. Give a new format tests in
tests/formats/devices/, and a seed in tests/fuzz/devices.py.
"""
