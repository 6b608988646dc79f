"""Database triggers that refuse changes to final records, even from a bulk update or raw SQL.

They are laid again after every migration, because SQLite drops a table's triggers when it alters the table.
"""

from dataclasses import dataclass

from django.db import connections, models, transaction


@dataclass(frozen=True)
class Guard:
    """Rows for which `final` holds cannot be deleted, and only the `open_columns` of them can change.

    `final` and `refuse` are SQL conditions on OLD and NEW; `refuse` forbids more changes to a final row.
    """

    final: str = "1 = 1"
    open_columns: tuple[str, ...] = ()
    refuse: str = "1 = 0"


def install(model: type[models.Model], guard: Guard, using: str) -> None:
    connection = connections[using]
    table, is_sqlite = model._meta.db_table, connection.vendor == "sqlite"
    if table not in connection.introspection.table_names():
        return
    with transaction.atomic(using), connection.cursor() as cursor:
        columns = [column.name for column in connection.introspection.get_table_description(cursor, table)]
        differs = "IS NOT" if is_sqlite else "IS DISTINCT FROM"
        changes = [f'OLD."{name}" {differs} NEW."{name}"' for name in columns if name not in guard.open_columns]
        conditions = {"UPDATE": f"({guard.final}) AND ({' OR '.join([*changes, guard.refuse])})", "DELETE": guard.final}
        for statement in (_sqlite if is_sqlite else _postgresql)(table, conditions):
            cursor.execute(statement)


def _sqlite(table: str, conditions: dict[str, str]) -> list[str]:
    # INSERT OR REPLACE deletes a row without firing its delete trigger.
    replaced = f'EXISTS (SELECT 1 FROM "{table}" AS OLD_ROW WHERE OLD_ROW.id = NEW.id AND ({conditions["DELETE"]}))'
    return [
        statement
        for event, condition in {**conditions, "INSERT": replaced.replace("OLD.", "OLD_ROW.")}.items()
        for statement in (
            f'DROP TRIGGER IF EXISTS "{table}_guard_{event}"',
            f'CREATE TRIGGER "{table}_guard_{event}" BEFORE {event} ON "{table}" WHEN {condition} '
            f"BEGIN SELECT RAISE(ABORT, 'this record of {table} is final'); END",
        )
    ]


def _postgresql(table: str, conditions: dict[str, str]) -> list[str]:
    # The conditions go in a function's body, since a WHEN clause would stop migrations altering the columns.
    return [
        f'CREATE OR REPLACE FUNCTION "{table}_guard"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN '
        f"IF TG_OP = 'UPDATE' THEN IF ({conditions['UPDATE']}) IS NOT TRUE THEN RETURN NEW; END IF; "
        f"ELSIF TG_OP = 'DELETE' THEN IF ({conditions['DELETE']}) IS NOT TRUE THEN RETURN OLD; END IF; END IF; "
        f"RAISE integrity_constraint_violation USING MESSAGE = 'this record of {table} is final'; END $$",
        f'CREATE OR REPLACE TRIGGER "{table}_guard" BEFORE UPDATE OR DELETE ON "{table}" '
        f'FOR EACH ROW EXECUTE FUNCTION "{table}_guard"()',
        f'CREATE OR REPLACE TRIGGER "{table}_guard_truncate" BEFORE TRUNCATE ON "{table}" '
        f'EXECUTE FUNCTION "{table}_guard"()',
    ]
