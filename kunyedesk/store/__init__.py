"""The open catalogue, its changes, and what is kept on disk."""
