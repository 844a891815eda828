# The commands behind the manual's figures. Each prints its tables. Some reuse the farms that they
# left in $(BENCH), so delete that folder to measure changed code.
DATA ?= ../shared/data
BENCH ?= bench
# The peers need environments of their own, and run only if these name one.
WIND_UP_PYTHON ?=
DSWE_PYTHON ?=

LA_HAUTE_BORNE := $(BENCH)/la-haute-borne
KELMARSH := $(BENCH)/kelmarsh
RUN := $(BIN)/python -m benchmarks

.PHONY: bench-farms bench-verdicts bench-methods bench-toggles bench-watch bench-blades \
	bench-lifetime bench-energy bench-units bench-simulator bench-speed bench-scale

$(LA_HAUTE_BORNE)/farm.yml: | install
	$(BIN)/bladewatch example la-haute-borne $(@D) --from $(DATA)/la_haute_borne

$(KELMARSH)/farm.yml: benchmarks/farms/kelmarsh.yml
	mkdir -p $(@D)/scada $(@D)/era5
	cp -f $(DATA)/kelmarsh_2020/*.xlsx $(@D)/scada
	cp -f $(DATA)/kelmarsh_2020/*.parquet $(@D)/era5
	cp -f $(DATA)/formats/greenbyte/Kelmarsh_WT_Static.xlsx $(@D)/turbines.xlsx
	cp $< $@

$(BENCH)/example/farm.yml: | install
	$(BIN)/bladewatch example simulated $(@D)

# A build knows best what is out of date, so it always runs.
bench-farms: install $(LA_HAUTE_BORNE)/farm.yml $(KELMARSH)/farm.yml
	$(BIN)/bladewatch build $(LA_HAUTE_BORNE) --quiet
	$(BIN)/bladewatch build $(KELMARSH) --quiet

bench-verdicts: bench-farms
	$(RUN).studies.real_verdicts $(LA_HAUTE_BORNE) $(KELMARSH)
	$(RUN).studies.real_verdicts $(LA_HAUTE_BORNE) $(KELMARSH) --planted
	$(RUN).studies.la_haute_borne $(DATA)/la_haute_borne planted
	$(if $(WIND_UP_PYTHON),$(WIND_UP_PYTHON) -m benchmarks.studies.wind_up $(DATA)/la_haute_borne)
	$(RUN).studies.verdicts --site default quiet --jumps both --twice --tested 5 \
		--methods iec_binning neighbour_model --first-seed 200 --seeds 5

bench-methods: bench-farms
	$(RUN).studies.study_checks $(LA_HAUTE_BORNE) $(KELMARSH)
	$(RUN).studies.study_checks $(LA_HAUTE_BORNE) $(KELMARSH) --built sector meter
	$(RUN).studies.gaussian_processes $(LA_HAUTE_BORNE) --planted
	$(RUN).studies.gaussian_processes $(KELMARSH) --planted
	$(RUN).studies.vortex_generator_pair $(DATA)/vortex_generator_pair/vg_pair_matched_subset.csv.gz
	$(RUN).studies.vortex_generators

bench-toggles: bench-farms
	$(RUN).studies.toggles $(LA_HAUTE_BORNE) $(KELMARSH)
	$(RUN).studies.toggles $(LA_HAUTE_BORNE) $(KELMARSH) --alone
	$(RUN).studies.toggles $(LA_HAUTE_BORNE) $(KELMARSH) --nightly

# `--first-seed 340` names the first healthy farm of each site default-1360 and quiet-1362.
bench-watch: bench-farms
	$(RUN).watch.turbine_health planted $(KELMARSH) $(LA_HAUTE_BORNE)
	$(RUN).watch.watch_causes $(KELMARSH) --builds 7 --seed 3
	$(RUN).watch.watch_causes $(LA_HAUTE_BORNE) --builds 5 --seed 3
	$(RUN).watch.turbine_health healthy --keep $(BENCH)/healthy --first-seed 340
	$(RUN).watch.turbine_health healthy --keep $(BENCH)/healthy --first-seed 340 --jumps --farms 1
	$(RUN).watch.turbine_health planted $(BENCH)/healthy/default-1360 --dates 1
	$(RUN).watch.turbine_health planted $(BENCH)/healthy/default-1360 $(BENCH)/healthy/quiet-1362 \
		--dates 1 --ramps
	$(RUN).watch.erosion_watch faults
	$(RUN).watch.erosion_watch published

bench-blades: bench-farms
	$(RUN).watch.blade_plan real $(KELMARSH) --keep $(BENCH)/plans
	$(RUN).watch.blade_plan real $(LA_HAUTE_BORNE) --keep $(BENCH)/plans
	$(RUN).watch.blade_plan simulated --keep $(BENCH)/plans

bench-lifetime: install
	$(RUN).lifetime.lifetimes fleet
	$(RUN).lifetime.lifetimes null

bench-energy: bench-farms
	$(RUN).records.energy_losses $(BENCH)/energy --la-haute-borne $(LA_HAUTE_BORNE) --kelmarsh $(KELMARSH)
	$(RUN).records.limits $(LA_HAUTE_BORNE) $(KELMARSH) --find --seed 7
	$(RUN).records.limits $(LA_HAUTE_BORNE) $(KELMARSH)

bench-units: install
	$(RUN).records.other_units $(DATA) --seed 2

bench-simulator: install
	$(RUN).records.simulator_noise --la-haute-borne $(DATA)/la_haute_borne --kelmarsh $(DATA)/kelmarsh_2020

bench-speed: install $(LA_HAUTE_BORNE)/farm.yml $(BENCH)/example/farm.yml
	$(RUN).speed.beside_release $(DATA)/la_haute_borne
	$(RUN).speed.build_time $(LA_HAUTE_BORNE)
	$(RUN).speed.build_time $(BENCH)/example
	$(RUN).speed.nightly --day 2023-12-30
	$(RUN).speed.one_hertz_landing
	$(RUN).speed.one_hertz_landing --drop-pct 1
	$(RUN).speed.one_hertz_landing --empty-pct 50
	$(RUN).speed.stray_cells $(DATA)/kelmarsh_2020/kelmarsh_02.xlsx
	$(RUN).studies.gaussian_processes $(DATA)/dswe $(if $(DSWE_PYTHON),--dswe-python $(DSWE_PYTHON))

# Apart from the others, since it takes 16 GB of memory and about 50 GB of disk.
bench-scale: install
	$(RUN).speed.fleet_scale
