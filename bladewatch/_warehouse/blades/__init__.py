"""The blade plan: from the weeks, the log and the rain to a forecast and an action."""
