"""KunyeDesk: a keyboard-first MARC 21 cataloguing desk."""

__version__ = "1.0.0"
