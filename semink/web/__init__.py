"""The web page and the SPARQL endpoint: a thin face on the workspace."""
