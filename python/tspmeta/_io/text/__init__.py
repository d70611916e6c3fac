"""From a file's bytes to text, and from text to JSON's values or XML's elements."""
