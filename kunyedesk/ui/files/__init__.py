"""Opening, saving and recovering the catalogue's file."""
