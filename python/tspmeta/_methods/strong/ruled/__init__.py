"""The search that `auto`, `ils` and `exact` make on a problem with rules."""
