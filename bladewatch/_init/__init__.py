"""`bladewatch init`: look at a farm's files, and write the `farm.yml` to start from."""
