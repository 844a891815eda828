models:
  - name: int_era5_rain
    description: One row per 10 minutes of the records for which ERA5 gives precipitation.
  - name: int_gauge_rain
    description: One row per mast and 10 minutes with a gauge's reading, and any doubt of its month.
  - name: int_rain_days
    description: One row per turbine and day, with the water that its tips met and the damage done.
  - name: int_rain_findings
    description: One row per thing that `rain_exposure` lacks or assumes.
