"""A compiled dbt model, and building its table whole."""

from dataclasses import dataclass

from duckdb import CatalogException, DuckDBPyConnection

from bladewatch._incremental.digests import code_digest, digest, rows_digest, versions
from bladewatch._incremental.ledger import Entry, Ledger, relations_in
from bladewatch._results import describe
from bladewatch._sql import transaction


@dataclass(frozen=True)
class Model:
    """`comments` are by column, and under the empty name for the table."""

    relation: str
    code: str
    is_python: bool
    comments: dict[str, str]

    @property
    def definition(self) -> str:
        return digest(self.code, self.comments, code_digest() if self.is_python else versions())

    @property
    def parents(self) -> list[str]:
        return [name for name in relations_in(self.code) if name != self.relation]

    def inputs(self, con: DuckDBPyConnection, ledger: Ledger) -> str:
        return digest(self.definition, [ledger.content(con, name) for name in self.parents])


def discard(con: DuckDBPyConnection, ledger: Ledger, model: Model) -> None:
    ledger.forget(con, model.relation)
    try:
        con.execute(f"drop table if exists {model.relation}")
    except CatalogException:  # It was a view in another version.
        con.execute(f"drop view {model.relation}")


def create(con: DuckDBPyConnection, model: Model, query: str) -> None:
    con.execute(f"create table {model.relation} as (\n{query}\n)")
    schema, table = model.relation.rsplit(".", 1)
    present = ("", *con.table(model.relation).columns) if model.comments else ()
    texts = {name or None: text for name, text in model.comments.items() if name in present}
    describe(con, schema, {table: texts})


def seal(con: DuckDBPyConnection, ledger: Ledger, model: Model, inputs: str) -> None:
    ledger.enter(con, model.relation, Entry(inputs, rows_digest(con.table(model.relation))))


def build_whole(con: DuckDBPyConnection, ledger: Ledger, model: Model, inputs: str) -> None:
    discard(con, ledger, model)
    with transaction(con):
        create(con, model, model.code)
        seal(con, ledger, model, inputs)
