"""One blade plan over all farms."""

from duckdb import DuckDBPyRelation

DESCRIPTIONS: dict[str | None, str] = {
    "priority": (
        "Its place over all farms: repairs, then inspections, each by the energy lost. Where all "
        "repairs are priced in one currency, they go by the cost of waiting."
    ),
    "farm_priority": "Its place in its own farm's plan.",
}


def rank_together(plans: DuckDBPyRelation) -> DuckDBPyRelation:
    repairs = plans.filter("action = 'repair'").aggregate(
        "count(*) = count(waiting_cost) and count(distinct [currency]) = 1"
    )
    [(is_priced,)] = repairs.fetchall()
    return plans.select(
        f"""
        row_number() over (
            order by
                list_position(['repair', 'inspect', 'none'], action),
                if({is_priced} and action = 'repair', waiting_cost, null) desc nulls last,
                annual_loss_mwh desc nulls last, farm_id, priority
        ) as priority,
        * rename (priority as farm_priority)
        """
    ).order("priority")
