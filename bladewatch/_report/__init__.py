"""The static report: Evidence pages, built once, and one farm's tables beside them."""
