"""The catalogue's file on disk: reading, safe saving, journal, lock and export."""
