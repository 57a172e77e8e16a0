"""What a panel shows of a field, and how typing changes it."""
