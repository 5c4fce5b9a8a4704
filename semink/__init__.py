"""semink reads pen annotations and files them in a personal RDF graph."""
