"""The textbook methods that the papers compare with."""
