"""The views that clean a whole file: its findings, batch edits and duplicates."""
