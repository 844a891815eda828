with landed as (
    select * from {{ source('landing', 'era5') }}
),

turbines as (
    select * from {{ ref('stg_turbines') }}
),

site as (
    select
        coalesce(median(latitude), (select avg(latitude) from landed)) as site_latitude,
        coalesce(median(longitude), (select avg(longitude) from landed)) as site_longitude
    from turbines
),

located as (
    select
        landed.*,
        {{ distance_m('latitude', 'longitude', 'site_latitude', 'site_longitude') }} as distance_m
    from landed
    cross join site
),

nearest_point as (
    select * from located
    qualify rank() over (partition by source_file order by distance_m, latitude, longitude) = 1
)

select * from nearest_point
