"""From local clock time to UTC, through both changes of the clock."""

from duckdb import DuckDBPyConnection

from bladewatch._farm.times import fixed_offset_s
from bladewatch._sql import literal


def series_to_utc(con: DuckDBPyConnection, column: str, zone: str, series: str) -> None:
    """Convert `column` of `typed`, where rows with the same `series` follow each other in time.

    The hour that autumn repeats is told apart by the order of the rows: the second pass starts
    where the clock steps back or, in a file sorted by the clock, at a stamp's second row. Rows
    that neither settles are set aside, as are times that the clock skipped in spring.
    """
    _order_repeated_hour(con, column, zone, series)
    con.execute(
        f"""
        update typed
        set {column}_offset_s = case is_second when true then second_s when false then first_s end,
            skip = coalesce(skip, case when is_second is null then
                'the clock showed this time twice, and the order of rows does not say which it is'
            end)
        from repeated_hour, zone_offsets
        where typed.rowid = id and quarter = time_bucket(interval 15 minutes, {column})
        """
    )
    con.execute(
        f"""
        update typed
        set {column}_offset_s = first_s,
            skip = coalesce(skip, case when first_s < second_s then
                {literal(f"the clock in {zone} skipped this time")}
            end)
        from zone_offsets
        where {column}_offset_s is null and quarter = time_bucket(interval 15 minutes, {column})
        """
    )


def events_to_utc(con: DuckDBPyConnection, column: str, zone: str, is_end: bool) -> int:
    """Convert `column` of `typed`. Returns how many times lay in a repeated hour.

    Of such a time a start takes the first reading and an end the second, so that the event is
    covered whichever was meant.
    """
    _offsets(con, column, zone)
    local = f"{column}_offset_s is null and quarter = time_bucket(interval 15 minutes, {column})"
    [(doubtful,)] = con.execute(
        f"select count(*) from typed, zone_offsets where {local} and first_s > second_s"
    ).fetchall()
    offset = "least(first_s, second_s)" if is_end else "first_s"
    con.execute(f"update typed set {column}_offset_s = {offset} from zone_offsets where {local}")
    return int(doubtful)


def switches_to_utc(
    con: DuckDBPyConnection, column: str, zone: str, series: str, is_end: bool
) -> int:
    """Convert `column` of a log of toggles. Returns how many times stayed in doubt.

    The order of the rows settles the repeated hour, as in a series. Where it does not, or the clock
    skipped the time, a spell gets its shortest reading. A switch loses its state and takes the
    earlier reading: were it set aside, the state before it would run on.
    """
    _order_repeated_hour(con, column, zone, series)
    local = f"{column}_offset_s is null and quarter = time_bucket(interval 15 minutes, {column})"
    con.execute(
        f"update typed set {column}_offset_s = if(is_second, second_s, first_s) "
        f"from repeated_hour, zone_offsets where typed.rowid = id and is_second is not null "
        f"and {local}"
    )
    is_spell = "ended_at is not null" if "ended_at" in con.table("typed").columns else "false"
    earlier, later = "greatest(first_s, second_s)", "least(first_s, second_s)"
    [(doubtful,)] = con.execute(
        f"""
        update typed
        set {column}_offset_s = if({is_spell} and not {is_end}, {later}, {earlier}),
            toggle_state = if({is_spell}, toggle_state, null)
        from zone_offsets where {local} and first_s <> second_s
        """
    ).fetchall()
    con.execute(f"update typed set {column}_offset_s = first_s from zone_offsets where {local}")
    return int(doubtful)


def _order_repeated_hour(con: DuckDBPyConnection, column: str, zone: str, series: str) -> None:
    """Make `zone_offsets`, and `repeated_hour`: whether each row in one `is_second`, if known."""
    _offsets(con, column, zone)
    con.execute(
        f"""
        create or replace temp table repeated_hour as
        with directions as (
            select
                ({series})::varchar as series,
                if(arg_min({column}, line) > arg_max({column}, line), -1, 1) as direction
            from typed where {column} is not null group by all
        ),
        doubtful as (
            select typed.rowid as id, series, {column} as clock, direction * line as position,
                date_trunc('month', {column}) as change
            from typed
            join zone_offsets on quarter = time_bucket(interval 15 minutes, {column})
            join directions on directions.series = ({series})::varchar
            where {column}_offset_s is null and first_s > second_s and problem is null
        ),
        stepped as (
            select *,
                clock < lag(clock, 1, clock) over (partition by series, change order by position)
                    as steps_back,
                row_number() over (partition by series, clock order by position) as pass,
                count(*) over (partition by series, clock) as passes
            from doubtful
        )
        select id, case count_if(steps_back) over (partition by series, change)
            when 1 then bool_or(steps_back) over (partition by series, change order by position)
            when 0 then case when passes = 2 then pass = 2 end
        end as is_second
        from stepped
        """
    )


def _offsets(con: DuckDBPyConnection, column: str, zone: str) -> None:
    """Make `zone_offsets`: per quarter of an hour on the clock, its offset on either reading.

    The two are equal on all but the changes: `first_s` is the greater in a repeated hour and the
    smaller in a skipped one.
    """
    name, fixed_s = literal(zone), fixed_offset_s(zone)

    def offset_at(instant: str) -> str:
        if fixed_s is not None:
            return str(fixed_s)
        return f"(epoch(timezone({name}, timezone('UTC', {instant}))) - epoch({instant}))::integer"

    con.execute(
        f"""
        create or replace temp table zone_offsets as
        with around as (
            select quarter,
                {offset_at("quarter - interval 1 day")} as earlier_s,
                {offset_at("quarter + interval 1 day")} as later_s
            from (
                select distinct time_bucket(interval 15 minutes, {column}) as quarter
                from typed where {column} is not null and {column}_offset_s is null
            )
        ),
        tried as (
            select *,
                {offset_at("quarter - to_seconds(earlier_s)")} = earlier_s as fits_earlier,
                {offset_at("quarter - to_seconds(later_s)")} = later_s as fits_later
            from around
        )
        select quarter,
            if(fits_later and not fits_earlier, later_s, earlier_s) as first_s,
            if(fits_earlier and not fits_later, earlier_s, later_s) as second_s
        from tried
        """
    )
