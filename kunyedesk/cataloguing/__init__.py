"""What a cataloguer knows: forms, punctuation, standard numbers and the ISBD description."""
