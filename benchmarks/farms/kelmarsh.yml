# The farm.yml of the benchmarks' Kelmarsh, with the keys that `bladewatch init` proposes.
# Data: Cubico, CC BY 4.0.
name: Kelmarsh
timezone: UTC

sources:
  scada:
    columns: {blade angle: pitch_deg}

turbine_aliases:
  kelmarsh_02: Kelmarsh 2
  kelmarsh_03: Kelmarsh 3
  kelmarsh_06: Kelmarsh 6
