"""Many farms: building each, and one database of them all."""
