"""Problems, results and errors, as plain checked data."""
