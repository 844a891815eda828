"""From a scenario to a farm: first what the turbines share, then each turbine in turn."""

from dataclasses import dataclass

import pandas as pd

from bladewatch.simulation._changes import Change, Condition, condition_after
from bladewatch.simulation._farm import SimulatedFarm
from bladewatch.simulation._jumps import Jump, jump_table, simulate_jumps
from bladewatch.simulation._maintenance import Visit, maintenance_table, simulate_visits
from bladewatch.simulation._scenario import Period, Scenario
from bladewatch.simulation._site.character import site_character
from bladewatch.simulation._site.disturbances import simulate_disturbances
from bladewatch.simulation._site.inflow import WakeSource, local_inflow
from bladewatch.simulation._site.layout import MAST_POSITION, turbine_positions, turbine_table
from bladewatch.simulation._site.rain import rain_years
from bladewatch.simulation._site.weather import Weather, simulate_weather
from bladewatch.simulation._site.weather_records import era5_table, mast_table
from bladewatch.simulation._site.wind_field import weather_at
from bladewatch.simulation._timeline import (
    INTERVAL_S,
    INTERVALS_PER_DAY,
    Flags,
    Floats,
    Integers,
    Streams,
    Timeline,
)
from bladewatch.simulation._toggles import toggle_log, toggle_signal
from bladewatch.simulation._truth import (
    blade_loss,
    farm_truth,
    lost_energy,
    toggled_energy,
    turbine_truth,
)
from bladewatch.simulation._turbines.curtailment import (
    Limit,
    curtailment_table,
    setpoint_kw,
    simulate_limits,
)
from bladewatch.simulation._turbines.one_hertz import Sampler
from bladewatch.simulation._turbines.rotor import RATED_POWER_KW, thrust_coefficient
from bladewatch.simulation._turbines.scada import ScadaTable, Signals, lost_records, read_sensors
from bladewatch.simulation._turbines.stops import (
    STORM_CODE,
    Stop,
    alarm_table,
    farm_stops,
    fault_stops,
    stopped_seconds,
    within_timeline,
)
from bladewatch.simulation._turbines.turbine import (
    Run,
    Surroundings,
    running_seconds,
    warranted_power_curve,
)


@dataclass(frozen=True)
class _Schedule:
    """When one turbine is visited, stopped and curtailed. Its neighbours' wind depends on this."""

    turbine_id: str
    streams: Streams
    changes: list[Change]
    jumps: list[Jump]
    visits: list[Visit]
    stops: list[Stop]
    stopped_s: Integers
    setpoint_kw: Floats


def simulate(scenario: Scenario) -> SimulatedFarm:
    """Simulate a farm. The same scenario always gives the same farm."""
    timeline = Timeline(scenario.start, scenario.days)
    streams = Streams(scenario.seed, timeline)
    positions = turbine_positions(scenario.turbine_ids, scenario.distant_count)
    site = site_character(scenario)
    weather = simulate_weather(scenario, streams.within("weather"))
    spots = [MAST_POSITION, *positions.values()]
    local_weathers = weather_at(spots, weather, site.correlation_km, streams.within("weather"))
    mast_weather = next(local_weathers)
    limits = simulate_limits(scenario.turbine_ids, streams.within("curtailment"))
    schedules = _schedules(scenario, weather, limits, streams)
    wakes = [_wake_source(positions[each.turbine_id], each, weather) for each in schedules]

    absent, empty = zip(*(lost_records(each.streams, streams) for each in schedules), strict=True)
    scada = ScadaTable(dict(zip(scenario.turbine_ids, absent, strict=True)), timeline)
    on_and_off, blade_losses = [], []
    logs, energies, losses, change_rows, samplers = [], [], [], [], {}
    for schedule, no_row, no_values in zip(schedules, absent, empty, strict=True):
        turbine_id, own = schedule.turbine_id, schedule.streams
        inflow = local_inflow(
            positions[turbine_id], next(local_weathers), wakes, site, own.within("inflow")
        )
        surroundings = Surroundings(
            inflow=inflow,
            disturbances=simulate_disturbances(weather, inflow, site, own, streams),
            air_density_kgm3=weather.air_density_kgm3,
            setpoint_kw=schedule.setpoint_kw,
            stopped_s=schedule.stopped_s,
            controller=scenario.controller,
            rain_years=rain_years(
                weather.rain_mm, inflow.speed_ms, schedule.stopped_s, scenario.mean_wind_speed_ms
            ),
        )
        jumps = [jump.change for jump in schedule.jumps]
        condition = condition_after([*schedule.changes, *jumps], timeline, surroundings.rain_years)
        run = surroundings.run(condition)
        true = run.statistics()
        signals = read_sensors(run, true, surroundings, condition, weather.temperature_c, own)
        state = toggle_signal(scenario.changes, turbine_id, timeline)
        scada.fill(turbine_id, signals | state, no_values)
        seen = condition.erosion + condition.rain_erosion
        logs.append(maintenance_table(turbine_id, schedule.visits, seen, timeline))
        blade_losses.append(blade_loss(turbine_id, true["power_kw"].mean, surroundings, condition))
        energy, rows = turbine_truth(
            turbine_id, schedule.changes, jumps, true["power_kw"].mean, surroundings, timeline
        )
        energies.append(energy)
        change_rows += rows
        on_and_off.append(
            toggled_energy(turbine_id, schedule.changes, jumps, surroundings, timeline)
        )
        recorded = ~(no_row | no_values)
        storms = [stop for stop in schedule.stops if stop.code == STORM_CODE]
        logged_kw = setpoint_kw((each for each in limits if each.logged), turbine_id, timeline)
        losses.append(
            lost_energy(
                turbine_id,
                true["power_kw"].mean,
                surroundings,
                condition,
                under_logged_limit=logged_kw < RATED_POWER_KW,
                is_counted=recorded & (stopped_seconds(storms, timeline) == 0),
                timeline=timeline,
            )
        )
        if scenario.one_hertz:
            samplers[turbine_id] = _sampler(
                scenario.one_hertz, schedule, run, condition, signals, recorded
            )

    curtailment = curtailment_table(limits, timeline)
    at_mast = local_inflow(MAST_POSITION, mast_weather, wakes, site, streams.within("mast inflow"))
    daily_energy = pd.concat(energies, ignore_index=True)
    lost = pd.concat(losses, ignore_index=True)
    jumped = jump_table([jump for each in schedules for jump in each.jumps])
    return SimulatedFarm(
        scenario=scenario,
        turbines=turbine_table(positions),
        scada=scada.frame(),
        alarms=alarm_table({each.turbine_id: each.stops for each in schedules}, timeline),
        curtailment=curtailment.query("logged").drop(columns="logged").reset_index(drop=True),
        maintenance=pd.concat(logs, ignore_index=True),
        era5=era5_table(weather, streams.within("era5")),
        mast=mast_table(weather, at_mast, streams.within("mast")),
        power_curves=warranted_power_curve(),
        truth=farm_truth(
            daily_energy,
            change_rows,
            scenario.studies,
            curtailment,
            lost,
            jumped,
            pd.concat(on_and_off, ignore_index=True),
            pd.concat(blade_losses, ignore_index=True),
        ),
        _samplers=samplers,
        toggles=toggle_log(scenario.changes, timeline),
    )


def _schedules(
    scenario: Scenario, weather: Weather, limits: list[Limit], streams: Streams
) -> list[_Schedule]:
    timeline = streams.timeline
    shared_stops = farm_stops(weather.wind_speed_ms, streams)
    schedules = []
    for turbine_id in scenario.turbine_ids:
        own = streams.within(turbine_id)
        changes = [change for change in scenario.changes if change.turbine_id == turbine_id]
        visits = simulate_visits(changes, own.within("maintenance"))
        for_work = [stop for visit in visits for stop in visit.stops]
        stops = within_timeline([*shared_stops, *fault_stops(own), *for_work], timeline)
        schedules.append(
            _Schedule(
                turbine_id=turbine_id,
                streams=own,
                changes=changes,
                jumps=simulate_jumps(turbine_id, scenario.jumps_per_year, own.within("jumps")),
                visits=visits,
                stops=stops,
                stopped_s=stopped_seconds(stops, timeline),
                setpoint_kw=setpoint_kw(limits, turbine_id, timeline),
            )
        )
    return schedules


def _wake_source(position: complex, schedule: _Schedule, weather: Weather) -> WakeSource:
    running_share = running_seconds(weather.wind_speed_ms, schedule.stopped_s) / INTERVAL_S
    thrust = thrust_coefficient(weather.wind_speed_ms, schedule.setpoint_kw)
    return WakeSource(position, running_share * thrust)


def _sampler(
    period: Period,
    schedule: _Schedule,
    run: Run,
    condition: Condition,
    signals: Signals,
    recorded: Flags,
) -> Sampler:
    first, last = map(schedule.streams.timeline.day_number, period)
    span = slice(first * INTERVALS_PER_DAY, (last + 1) * INTERVALS_PER_DAY)
    return Sampler(
        turbine_id=schedule.turbine_id,
        first_day=first,
        run=run.during(span),
        records={name: values[span].copy() for name, values in signals.items()},
        recorded=recorded[span],
        meter_factor=condition.meter_factor[span].copy(),
        stops=schedule.stops,
        streams=schedule.streams.within("samples"),
    )
