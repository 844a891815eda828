bladewatch:
  target: farm
  outputs:
    farm:
      type: duckdb
      # The warehouse is attached, because dbt-duckdb reads `path` as a URL and a folder's
      # name may hold `#`. The plugin puts in its path, so that one parse serves every farm.
      path: ":memory:"
      database: warehouse
      attach:
        - path: ":memory:"
          alias: warehouse
      threads: 2
      plugins:
        - module: bladewatch._warehouse.plugin
          alias: bladewatch
      config_options:
        autoinstall_known_extensions: false
      settings:
        TimeZone: UTC
