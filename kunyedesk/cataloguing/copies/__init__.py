"""Copies of a book: where they are kept, their numbers, volumes and labels."""
