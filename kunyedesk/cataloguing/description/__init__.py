"""The areas of the ISBD description, their punctuation, and the codes that follow from them."""
