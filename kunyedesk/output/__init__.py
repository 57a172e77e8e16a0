"""Labels, cards and lists, laid out as data. `ui/printing` draws them."""
