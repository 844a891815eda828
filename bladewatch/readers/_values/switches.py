"""On and off, as people write them."""

from bladewatch._sql import literal
from bladewatch.readers._values.cells import trimmed

# English, German, French, Spanish, Portuguese, Italian, Dutch, Danish and Swedish, without accents.
# With them are the words that a spreadsheet in each has for true and false.
_ON = (
    *("on", "true", "t", "yes", "y", "enabled", "enable", "active", "activated"),
    *("ein", "an", "ja", "wahr", "aktiv", "marche", "oui", "vrai", "actif"),
    *("encendido", "si", "verdadero", "activo", "activado", "ligado", "sim", "verdadeiro"),
    *("acceso", "vero", "attivo", "aan", "waar", "til", "sand", "pa", "sant"),
)
_OFF = (
    *("off", "false", "f", "no", "n", "disabled", "disable", "inactive", "deactivated"),
    *("aus", "nein", "falsch", "inaktiv", "arret", "non", "faux", "inactif", "desactive"),
    *("apagado", "falso", "inactivo", "desactivado", "desligado", "nao"),
    *("spento", "inattivo", "uit", "nee", "onwaar", "fra", "nej", "falsk", "av", "falskt"),
)
STATE_WORDS = frozenset((*_ON, *_OFF))


def as_state_number(cell: str) -> str:
    """SQL for 1 if a cell says on, 0 if it says off, and else its number, if it holds one."""
    text = f"lower(strip_accents({trimmed(f'{cell}::varchar')}))"
    on, off = (", ".join(map(literal, words)) for words in (_ON, _OFF))
    return (
        f"coalesce(try_cast(replace({cell}::varchar, ',', '.') as double), "
        f"case when {text} in ({on}) then 1 when {text} in ({off}) then 0 end)"
    )
