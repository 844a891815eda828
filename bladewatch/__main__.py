from bladewatch._cli import app

app(prog_name="bladewatch")
