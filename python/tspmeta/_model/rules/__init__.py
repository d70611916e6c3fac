"""Rules that a route must keep: how users state them, and what they mean for a route."""
