"""A setting that is switched on and off: its effect, its error and what could mislead."""
