select * from {{ ref('iec_binning_estimates') }}
order by study_id, turbine_id, method
