"""Personal names, and the statement of responsibility that gives them."""
