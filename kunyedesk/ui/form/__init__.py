"""The form: one panel for each field of the record at hand."""
