"""One module a file format, all giving the same `Document`."""
