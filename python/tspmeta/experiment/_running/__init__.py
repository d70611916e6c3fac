"""Making a study's runs, here or elsewhere, and adding them to its folder."""
