"""Shelf marks: LC classes, Cutters, and the number that a record gives."""
