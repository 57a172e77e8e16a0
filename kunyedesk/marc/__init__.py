"""MARC 21 itself: the record, the schema and the file formats."""
