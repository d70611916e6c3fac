"""What the columns of a table mean. Files and data frames share these rules."""
