"""The grid of copies under the record."""
