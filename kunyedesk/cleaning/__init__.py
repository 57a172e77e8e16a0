"""Work on many records at once: recipes, duplicates and variant headings."""
