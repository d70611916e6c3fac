"""Routes and problems as files."""
