"""What stands beside or in place of the form: card, findings, MARC text, templates."""
