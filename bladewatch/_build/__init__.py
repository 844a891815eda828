"""One build: starting dbt, what it keeps while it runs, its record and its summary."""
