"""The methods, one to a file. Each file names its ready-made settings in `PRESETS`."""
