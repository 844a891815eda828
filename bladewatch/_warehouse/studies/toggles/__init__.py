"""Toggle studies, from the records and their states to a row for each result."""
