"""The demo's graph and documents. `python -m sample_pimo.make` draws the PDFs anew."""
