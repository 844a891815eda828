"""Words that hint at a house column, in English, German, French, Spanish and Turkish.

Each pattern is searched from the start of a word, in a header's words with one space between.
"""

_TURBINE = r"turb|wtg|wec|wea\b|anlage|aerogen|[eé]olienne|machine|unit\b|asset|device|plant no"
_TIME = r"time|t?m?stamp|date|dttm|dt\b|ts\b|zeit|datum|uhrzeit|heure|horodat|fecha|hora|tarih"
_START = rf"start|begin|first|from|von|anfang|d[eé]but|inicio|raised|on\b|{_TIME}"
_END = r"end|last|stop|until|bis\b|fin\b|reset|off\b|clear|closed|complet"
_SPEED = r"wind ?(speed|spd|geschw|vel)|w ?spd|h?ws\b|v ?wind|wind$|(vitesse|velocidad).* v|anem"
_DIRECTION = r"wind ?(dir|richt)|w ?dir|h?wd\b|(direction|direcci).* v|^dir(ection)?$"
_AIR = r"(amb|out|ext|air|env|au[sß]).*temp|temp.* (amb|out|ext|air)|e ?tmp|^temp(eratur[ea]?)?$"
_TEXT = r"text|message|msg|descr|remark|comment|note|meldung|beschreib|bemerk|libell|detail|summary"

HINTS = {
    "turbines": {
        "turbine_id": rf"{_TURBINE}|name|title|nom|id\b",
        "rated_power_kw": r"rated|nominal|nenn|capac|puissance|potencia|leistung|power|kw\b",
        "latitude": r"lat|breite",
        "longitude": r"lon|lng|l[aä]nge",
        "rotor_diameter_m": r"diam|rotor|durchmesser",
        "hub_height_m": r"hub|naben|moyeu|buje|height",
        "elevation_m": r"elev|altit",
        "commissioned_at": r"commis|inbetrieb|ibn\b|mise en service|puesta en",
        "model": r"model|typ",
    },
    "scada": {
        "turbine_id": _TURBINE,
        "timestamp": _TIME,
        "tag": r"tag|signal|variable|channel|point",
        "value": r"val(ue)?$|wert$|valeur$|valor$",
        "power_kw": r"power|pwr|kw\b|p ?atv|p ?act|^p$|(wirk)?leistung|puissance"
        r"|potencia|g[uü][cç]",
        "wind_speed_ms": _SPEED,
        "vane_deg": r"vane|(wind|dir).* rel|rel.* (wind|dir)|yaw (err|mis)",
        "wind_direction_deg": _DIRECTION,
        "nacelle_direction_deg": r"nac\w* (pos|dir|angle|orient)|yaw( pos| dir| deg|$)|n ?dir"
        r"|gondelpos|azimut",
        "pitch_deg": r"pitch(?!.* (temp|pres|rate|speed))|blade angle|pab|blattwinkel|calage",
        "rotor_speed_rpm": r"(rotor|rtr|rot) ?(speed|spd|rpm|drehz)|rotation",
        "generator_speed_rpm": r"gen(erator)? ?(speed|spd|rpm|drehz)",
        "temperature_c": _AIR,
        "gearbox_oil_temperature_c": r"(gear|getriebe).*(oil|[oö]l).*temp",
        "gearbox_bearing_temperature_c": r"gear.*bear.*temp",
        "generator_bearing_temperature_c": r"gen.*bear.*temp",
        "toggle_state": r"toggl",
    },
    "alarms": {
        "turbine_id": _TURBINE,
        "ended_at": _END,
        "started_at": _START,
        "message": _TEXT,
        "code": r"code|status|fehler|nr\b|number",
    },
    "curtailment": {
        "turbine_id": _TURBINE,
        "ended_at": _END,
        "started_at": _START,
        "limit_kw": r"limit|set ?point|cap\b|soll|kw\b",
        "reason": rf"reason|cause|grund|{_TEXT}",
    },
    "maintenance": {
        "turbine_id": _TURBINE,
        "ended_at": _END,
        "started_at": _START,
        "description": rf"{_TEXT}|work|task|activity|arbeit",
        "erosion_grade": r"grade|erosion",
    },
    "era5": {
        "valid_time": _TIME,
        "wind_speed_ms": rf"{_SPEED}|speed|spd",
        "wind_direction_deg": _DIRECTION,
        "d2m": r"dew|taupunkt|ros[eé]e",
        "t2m": r"temp",
        "msl": r"sea level|msl|slp",
        "sp": r"pres|(luft)?druck",
        "tp": r"precip|rain|nieders|pluie",
    },
    "mast": {
        "timestamp": _TIME,
        "wind_speed_ms": rf"{_SPEED}|speed|spd|v \d",
        "wind_direction_deg": rf"{_DIRECTION}|dir|vane",
        "temperature_c": r"temp|air tc",
        "pressure_hpa": r"pres|baro|bp\b|(luft)?druck",
        "humidity_pct": r"hum|rh\b|feuchte",
        "rain_mm": r"precip|rain|nieders|regen|pluie",
    },
    "power_curves": {
        "model": r"model|typ",
        "wind_speed_ms": rf"{_SPEED}|speed|v$",
        "power_kw": r"power|kw\b|leistung|puissance|potencia|p$",
    },
    "toggles": {
        "turbine_id": _TURBINE,
        "ended_at": _END,
        "started_at": _START,
        "toggle_state": r"toggl|stat|mode|setting|enabl|activ|zustand|[eé]tat|estado",
    },
}
# A number with one of these is another quantity than the one that its other words hint at.
OTHER_QUANTITY = (
    r"react|appar|factor|possib|avail|potential|theor|expect|estim|predict|forecast|clip|lost|loss"
    r"|energy|set ?p|ref|curve|adjust|correct|blind|th[eé]or|gust|count|panel|batt|motor|vert"
    r"|current|volt|torque|hydr|limit|endvalue|timeon"
)
# Minutes that are no minimum, as in 1/min and 10 min.
MINUTES = r"(?i)/\s*min|(?<!\d)10[ _-]?min(?!im)"
STATISTICS = {
    "std": r"sd\b|std|standard dev|sigma",
    "min": r"min\b|minim",
    "max": r"max\b|maxim",
}
