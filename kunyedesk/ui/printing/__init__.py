"""Draws pages, to a preview, a printer or a PDF file. Only its dialogs need a display."""
