"""What a study's folder holds: its settings, instances and runs."""
