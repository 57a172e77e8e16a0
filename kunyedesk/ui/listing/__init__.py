"""The list of records and its search box."""
