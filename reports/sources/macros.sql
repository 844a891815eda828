-- A name as part of an address. The hash keeps apart names that differ in case or punctuation.
create temporary macro page_key(name) as
trim(left(regexp_replace(lower(strip_accents(name)), '[^a-z0-9]+', '-', 'g'), 40) || '-', '-')
|| '-' || left(md5(name), 8);

create temporary macro turbine_link(name) as '/turbines/' || page_key(name) || '/';

create temporary macro study_link(name) as '/studies/' || page_key(name) || '/';

create temporary macro capitalised(term) as
upper(left(term, 1)) || replace(substr(term, 2), '_', ' ');

-- One of Bladewatch's own terms, as a reader would write it. Never for a user's text.
create temporary macro words(term) as coalesce(
    map {
        'iec_binning': 'IEC binning',
        'kernel_plus': 'Kernel PLUS',
        'power_vs_power': 'Power against power',
        'lep_and_blade_repair': 'Leading edge protection',
        'lep_defective': 'Defective protection',
        'sound_blade_repairs': 'Repairs, none defective',
        'tpi': 'Performance integral',
        'unscaled_tpi': 'Integral without density',
        'neighbour_energy': 'Power against neighbours',
        'neighbour_power': 'Power against neighbours',
        'power': 'Power against wind speed',
        'power_at_speed': 'Power against rotor speed',
        'pitch': 'Pitch above rated',
        'fine_pitch': 'Pitch below rated',
        'uneven_pitch': 'Pitch between the blades',
        'full_load_power': 'Power at full load',
        't_test': 't-test',
        'era5': 'ERA5',
        'scada': 'SCADA'
    }[term],
    capitalised(term)
);

create temporary macro yes_or_no(answer) as
case answer when true then 'Yes' when false then 'No' end;

create temporary macro interval_text(low, high) as
format('{:+.1f} to {:+.1f}', round(low, 1) + 0, round(high, 1) + 0);

-- Each turbine that a study reads, with the days on which it does.
create temporary macro study_members() as table
    select
        study_id,
        turbine_id,
        true as is_test,
        period,
        first_day,
        last_day
    from study_periods
    union
    select
        study_id,
        unnest(controls) as turbine_id,
        false as is_test,
        period,
        first_day,
        last_day
    from study_periods;
