"""What dbt's Python models and hooks call: the steps between DuckDB and the rest."""
