"""The window. All of Qt is in this package."""
