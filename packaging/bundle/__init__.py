"""The parts of kunyedesk.spec, and the script that the bundle starts with."""
