"""What the desk knows of languages: articles, letter case, numerals and notes."""
