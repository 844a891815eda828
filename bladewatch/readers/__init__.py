"""From a farm's files to the landing tables. Nothing in here is public.

A file is opened into raw tables (`_containers`), whose headers are given house names
(`_headers`) and a shape (`_layout`). `_typing` turns cells into numbers and UTC times, and
`_store` keeps the rows. `_landing` drives these steps for each new or changed file.
"""

__all__: list[str] = []
