"""One build seen from outside: starting dbt, the record of how it ended, and its summary."""
