"""What technicians write in the maintenance log, by category of work."""

DESCRIPTIONS = {
    "controller_update": (
        "Controller software updated, new parameter set loaded",
        "SW upgrade of main controller to latest release",
    ),
    "blade_repair": (
        "Leading edge repair on all three blades, filled and recoated",
        "Rope access: blade repair, LE erosion on outer third",
    ),
    "blade_enhancement": (
        "Vortex generators installed on blades A, B and C",
        "VG retrofit, all blades, from platform",
    ),
    "blade_inspection": (
        "Annual blade inspection by drone",
        "Blades inspected from the ground, photos filed",
    ),
    "gearbox_replacement": (
        "Gearbox replaced, crane on site",
        "Gearbox exchange after endoscopy showed pitting",
    ),
    "generator_replacement": (
        "Generator replaced and aligned",
        "Generator exchange after insulation failure",
    ),
    "generator_bearing_replacement": (
        "Generator bearing replaced, drive end",
        "Changed NDE generator bearing after high vibration",
    ),
    "generator_repair": (
        "Generator repair: slip ring unit overhauled",
        "Repaired burnt connection in generator terminal box",
    ),
    "pitch_system_issue": (
        "Pitch system fault traced to loose connector in hub",
        "Pitch deviation on blade B, position sensor adjusted",
    ),
    "pitch_pump_replacement": (
        "Pitch pump replaced",
        "Exchanged leaking hydraulic pitch pump",
    ),
    "gearbox_oil_change": (
        "Gearbox oil change, new filter",
        "Gear oil drained and refilled, sample sent to lab",
    ),
    "hydraulic_oil_change": (
        "Hydraulic oil change",
        "Hydraulic oil and filters changed",
    ),
    "lep_and_blade_repair": (
        "Blade repair and new leading edge protection applied",
        "LE repaired, LEP shells fitted on outer 12 m",
    ),
    "lep_defective": (
        "Defective LEP removed and renewed",
        "Leading edge tape peeling on two blades, replaced",
    ),
    "wind_sensor_replacement": (
        "Anemometer replaced",
        "Wind sensor on nacelle exchanged",
    ),
    "other": (
        "Scheduled service",
        "Service lift and ladder certified",
        "Aviation light replaced",
        "Tower bolts checked for torque",
    ),
}
