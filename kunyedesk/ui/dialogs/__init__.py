"""What the dialogs share: their frame, progress, lists, the choice of records and the choice of a file."""
