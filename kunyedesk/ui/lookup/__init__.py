"""The views that search other catalogues."""
