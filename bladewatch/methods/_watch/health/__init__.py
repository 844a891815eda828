"""The weekly model, run week by week over a whole farm: levels, and alarms."""
