"""Branch and cut (Padberg and Rinaldi 1991; Applegate, Bixby, Chvátal and Cook 2006)."""
