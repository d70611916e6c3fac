"""The entry points, which tie files, pictures and method names to the driver."""
