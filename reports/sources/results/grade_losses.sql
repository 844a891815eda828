select
    grade,
    format('{} ({} seen)', label, inspection_count) as label,
    energy_loss_pct,
    lower_pct,
    upper_pct
from grade_losses
where energy_loss_pct is not null
