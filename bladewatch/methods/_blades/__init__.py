"""How far blades have worn, how that will go on, and when a repair pays."""
