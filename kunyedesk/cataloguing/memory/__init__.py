"""What is worth remembering of a record, and how it is used again in another."""
