"""What every view is built from: colours, widgets, the chooser and background work."""
