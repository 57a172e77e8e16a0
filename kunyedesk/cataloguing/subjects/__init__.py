"""Subject headings in Turkish and English."""
