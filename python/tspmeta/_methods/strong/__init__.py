"""The methods for people who need a route."""
