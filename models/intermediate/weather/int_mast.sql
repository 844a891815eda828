-- depends_on: {{ ref('staging_checks') }}
{{ config(materialized='view') }}
{% set signals = measured_signals('mast') %}

with mast as (
    select * from {{ ref('stg_mast') }}
),

hubs as (
    select median(hub_height_m) as hub_height_m from {{ ref('stg_turbines') }}
),

cleaned as (
    select
        {{ plausible_columns(signals) }}
        mast_id,
        interval_start,
        hub_height_m
    from mast
    cross join hubs
)

select * from cleaned
