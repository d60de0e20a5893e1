"""Building the book, and copying its sources for a reader who has no clone."""
