"""The house rules and MARC 21 as checks, fixes and derivations. `book.py` lists the sections."""
