"""W3C InkML: read as Office, OneNote and Anoto pens write it, and written with its pages."""
