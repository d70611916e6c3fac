"""Tables in any format, and their layouts: places, a matrix or edges."""
