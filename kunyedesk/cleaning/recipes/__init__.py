"""Batch editing: steps, what they do, and recipes of them."""
