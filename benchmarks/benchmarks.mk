# The commands behind the manual's figures. Each prints its tables. Some reuse the farms that they
# left in $(BENCH), so delete that folder to measure changed code.
DATA ?= ../shared/data
BENCH ?= bench
# The peers need environments of their own, and run only if these name one.
WIND_UP_PYTHON ?=
DSWE_PYTHON ?=

LA_HAUTE_BORNE := $(BENCH)/la-haute-borne
KELMARSH := $(BENCH)/kelmarsh
RUN := $(BIN)/python benchmarks

.PHONY: bench-farms bench-verdicts bench-methods bench-toggles bench-watch bench-blades \
	bench-lifetime bench-energy bench-units bench-simulator bench-speed bench-scale

$(LA_HAUTE_BORNE)/farm.yml: | install
	$(BIN)/bladewatch example la-haute-borne $(@D) --from $(DATA)/la_haute_borne

$(KELMARSH)/farm.yml: benchmarks/kelmarsh.yml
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
	$(RUN)/real_verdicts.py $(LA_HAUTE_BORNE) $(KELMARSH)
	$(RUN)/real_verdicts.py $(LA_HAUTE_BORNE) $(KELMARSH) --planted
	$(RUN)/la_haute_borne.py $(DATA)/la_haute_borne planted
	$(if $(WIND_UP_PYTHON),$(WIND_UP_PYTHON) benchmarks/wind_up.py $(DATA)/la_haute_borne)
	$(RUN)/verdicts.py --site default quiet --jumps both --twice --tested 5 \
		--methods iec_binning neighbour_model --first-seed 200 --seeds 5

bench-methods: bench-farms
	$(RUN)/study_checks.py $(LA_HAUTE_BORNE) $(KELMARSH)
	$(RUN)/study_checks.py $(LA_HAUTE_BORNE) $(KELMARSH) --built sector meter
	$(RUN)/gaussian_processes.py $(LA_HAUTE_BORNE) --planted
	$(RUN)/gaussian_processes.py $(KELMARSH) --planted
	$(RUN)/vortex_generator_pair.py $(DATA)/vortex_generator_pair/vg_pair_matched_subset.csv.gz
	$(RUN)/vortex_generators.py

bench-toggles: bench-farms
	$(RUN)/toggles.py $(LA_HAUTE_BORNE) $(KELMARSH)
	$(RUN)/toggles.py $(LA_HAUTE_BORNE) $(KELMARSH) --alone
	$(RUN)/toggles.py $(LA_HAUTE_BORNE) $(KELMARSH) --nightly

# `--first-seed 340` names the first healthy farm of each site default-1360 and quiet-1362.
bench-watch: bench-farms
	$(RUN)/turbine_health.py planted $(KELMARSH) $(LA_HAUTE_BORNE)
	$(RUN)/watch_causes.py $(KELMARSH) --builds 7 --seed 3
	$(RUN)/watch_causes.py $(LA_HAUTE_BORNE) --builds 5 --seed 3
	$(RUN)/turbine_health.py healthy --keep $(BENCH)/healthy --first-seed 340
	$(RUN)/turbine_health.py healthy --keep $(BENCH)/healthy --first-seed 340 --jumps --farms 1
	$(RUN)/turbine_health.py planted $(BENCH)/healthy/default-1360 --dates 1
	$(RUN)/turbine_health.py planted $(BENCH)/healthy/default-1360 $(BENCH)/healthy/quiet-1362 \
		--dates 1 --ramps
	$(RUN)/erosion_watch.py faults
	$(RUN)/erosion_watch.py published

bench-blades: bench-farms
	$(RUN)/blade_plan.py real $(KELMARSH) --keep $(BENCH)/plans
	$(RUN)/blade_plan.py real $(LA_HAUTE_BORNE) --keep $(BENCH)/plans
	$(RUN)/blade_plan.py simulated --keep $(BENCH)/plans

bench-lifetime: install
	$(RUN)/lifetimes.py fleet
	$(RUN)/lifetimes.py null

bench-energy: bench-farms
	$(RUN)/energy_losses.py $(BENCH)/energy --la-haute-borne $(LA_HAUTE_BORNE) --kelmarsh $(KELMARSH)
	$(RUN)/limits.py $(LA_HAUTE_BORNE) $(KELMARSH) --find --seed 7
	$(RUN)/limits.py $(LA_HAUTE_BORNE) $(KELMARSH)

bench-units: install
	$(RUN)/other_units.py $(DATA) --seed 2

bench-simulator: install
	$(RUN)/simulator_noise.py --la-haute-borne $(DATA)/la_haute_borne --kelmarsh $(DATA)/kelmarsh_2020

bench-speed: install $(LA_HAUTE_BORNE)/farm.yml $(BENCH)/example/farm.yml
	$(RUN)/beside_release.py $(DATA)/la_haute_borne
	$(RUN)/build_time.py $(LA_HAUTE_BORNE)
	$(RUN)/build_time.py $(BENCH)/example
	$(RUN)/nightly.py --day 2023-12-30
	$(RUN)/one_hertz_landing.py
	$(RUN)/one_hertz_landing.py --drop-pct 1
	$(RUN)/one_hertz_landing.py --empty-pct 50
	$(RUN)/stray_cells.py $(DATA)/kelmarsh_2020/kelmarsh_02.xlsx
	$(RUN)/gaussian_processes.py $(DATA)/dswe $(if $(DSWE_PYTHON),--dswe-python $(DSWE_PYTHON))

# Apart from the others, since it takes 16 GB of memory and about 50 GB of disk.
bench-scale: install
	$(RUN)/fleet_scale.py
