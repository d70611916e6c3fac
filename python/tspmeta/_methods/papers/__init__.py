"""The five published methods, and the baselines that are parts of them."""
