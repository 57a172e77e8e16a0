"""ISBNs and ISSNs: reading them as printed, judging them, and the cover rule."""
