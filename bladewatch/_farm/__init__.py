"""A farm folder and its `farm.yml`."""
