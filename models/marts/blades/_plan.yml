models:
  - name: blade_plan
    description: >
      One row per turbine: whether to repair or inspect its blades, by the energy alone. Structural
      damage can demand a repair sooner. The figures are null for a turbine that cannot be judged,
      and money needs `economics` in farm.yml.
    columns:
      - name: priority
        description: >
          Repairs by their cost of waiting, then inspections and the rest by the energy lost.
          Turbines that cannot be judged come last.
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: action
        description: >
          `repair`, `inspect` or `none`.
      - name: annual_loss_mwh
        description: What `loss_pct` costs in a long-term year.
      - name: annual_loss_lower_mwh
        description: Lower end of the 90 % interval of `annual_loss_mwh`.
      - name: annual_loss_upper_mwh
        description: Upper end of that interval.
      - name: next_annual_loss_mwh
        description: >
          `annual_loss_mwh` a year from now, if nothing is done.
      - name: loss_pct
        description: >
          The share of its power below rated that worn blades take, %. It includes the wear that all
          turbines share. Wear from before the records counts only if it was graded and
          `grade_losses` has figures.
      - name: lower_pct
        description: Lower end of the 90 % interval of `loss_pct`.
      - name: upper_pct
        description: Upper end of that interval.
      - name: loss_probability
        description: That `loss_pct` is over 1, from 0 to 1.
      - name: currency
        description: Of the money in this row, as farm.yml gives it.
      - name: annual_loss_value
        description: >
          `annual_loss_mwh` at the price of energy.
      - name: repair_cost
        description: The cost of a blade repair, with the energy lost while the turbine stands.
      - name: repair_value
        description: >
          What a repair now is expected to add to never repairing, over the remaining life and in
          today's money. It is net of `repair_cost`, and counts no further repair.
      - name: repair_value_lower
        description: The lower end of its 90 % interval.
      - name: repair_value_upper
        description: The upper end.
      - name: waiting_cost
        description: >
          What a repair now earns over one in a year, each with the further repairs that then pay.
          Below zero, waiting pays.
      - name: pay_probability
        description: That `repair_value` turns out above zero, from 0 to 1.
      - name: best_year
        description: The year in which a repair is expected to be worth most. Null if none pays.
      - name: inspection_value
        description: What is gained by deciding on a repair only after the blades have been graded.
      - name: relative_exposure
        description: How fast the rain is taken to age its blades, against the median turbine's.
      - name: last_grade
        description: The worst grade of its latest inspection.
      - name: last_inspected_at
        description: When that was, UTC.
      - name: last_repaired_on
        description: The last day of its latest blade repair.
      - name: planned_at
        description: The end of the last whole week of records, from which the plan counts.
      - name: explanation
        description: The reason for the action, in a sentence.

  - name: blade_forecasts
    description: >
      One row per turbine and quarter, from its last blade repair to three years after the end of
      the records, if nothing is done.
    columns:
      - name: turbine_id
        description: "{{ doc('turbine_id') }}"
      - name: months_ahead
        description: From `blade_plan.planned_at`. Below zero, it is the past with hindsight.
      - name: forecast_for
        description: That moment, UTC.
      - name: loss_pct
        description: >
          The share of its power below rated that worn blades take, %. It includes the wear that all
          turbines share. Wear from before the records counts only if it was graded and
          `grade_losses` has figures.
      - name: lower_pct
        description: Lower end of the 90 % interval of `loss_pct`.
      - name: upper_pct
        description: Upper end of that interval.
      - name: annual_loss_mwh
        description: What `loss_pct` costs in a long-term year.
      - name: annual_loss_lower_mwh
        description: Lower end of the 90 % interval of `annual_loss_mwh`.
      - name: annual_loss_upper_mwh
        description: Upper end of that interval.

  - name: grade_losses
    description: >
      One row per grade of the farm's scale: what blades of that grade lose.
    columns:
      - name: grade
        description: Its number. A scale in farm.yml is numbered from 0.
      - name: label
        description: Its name.
      - name: status
        description: >
          `learnt` from this farm's inspections, `stated` in farm.yml and not seen often enough to
          learn, or `too_few`, which has no figures.
      - name: inspection_count
        description: The inspections that gave it.
      - name: energy_loss_pct
        description: >
          The share of a year's energy that a turbine of this grade loses, against the best grade,
          %.
      - name: lower_pct
        description: Lower end of the 90 % interval of `energy_loss_pct`.
      - name: upper_pct
        description: Upper end of that interval.
      - name: stated_loss_pct
        description: Its figure in `blades.loss_by_grade`, which is the prior.

  - name: repair_outcomes
    description: >
      One row per blade repair that has a verdict: the gain that was forecast, beside the one that
      was measured.
    columns:
      - name: study_id
        description: "{{ doc('study_id') }}"
      - name: turbine_id
        description: "{{ doc('test_turbine_id') }}"
      - name: repaired_on
        description: The first day of the work.
      - name: forecast_at
        description: >
          The end of the weeks that the forecast rests on: before the farm's first such repair of
          that year. Null if they were too few.
      - name: forecast_pct
        description: The forecast gain in energy between the study's two periods, %.
      - name: forecast_lower_pct
        description: Lower end of the 90 % interval of `forecast_pct`.
      - name: forecast_upper_pct
        description: Upper end of that interval.
      - name: verdict
        description: "{{ doc('verdict') }}"
      - name: uplift_pct
        description: "{{ doc('uplift_pct') }}"
      - name: lower_pct
        description: "{{ doc('lower_pct') }}"
      - name: upper_pct
        description: "{{ doc('upper_pct') }}"
