"""PDF files: their print, their annotation objects, and marks flattened into their pages."""

from semink.formats.pdf.reader import printed_pages, read_pdf
from semink.page.pdfium import is_pdf

__all__ = ["is_pdf", "printed_pages", "read_pdf"]
