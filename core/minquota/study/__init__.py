"""Generated elections, and how the rules fare over many elections."""
