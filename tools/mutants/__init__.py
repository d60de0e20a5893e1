"""Show that the book's checks can fail. docs/mutation.md describes the method."""
