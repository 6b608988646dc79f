"""The catalogue as flat rows, out and in. Rows come in through the same forms as typing does."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.http import QueryDict

from mpeweb import tables
from mpeweb.accounts import audit
from mpeweb.accounts.models import Customer, User
from mpeweb.catalog import columns, forms, identifiers
from mpeweb.catalog.models import Antenna, Band, Cable, Grant, Module, Part
from mpeweb.exposure import InputError, notation
from mpeweb.web.grid import Column

Record = dict[str, Any]

SCHEMAS = {"module": tables.MODULES, "antenna": tables.ANTENNAS, "cable": tables.CABLES, "band": tables.BANDS}

_CONDITIONS = ("approval", "rule_parts", "min_separation_cm", "mobile_only", "co_location", "antenna_types")
_BAND_FIELDS = ("name", "aliases", "low_mhz", "high_mhz", "cap", "clause", "note", "licensed")


class GridCells(list[str]):
    """One column of a form's small table."""


@dataclass
class Tally:
    added: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)


def records(kind: str) -> Iterable[Record]:
    """Every entry that is not archived. A module has a row for each band of each grant."""
    if kind == "band":
        yield from Band.objects.filter(archived=False).values(*_BAND_FIELDS)
    elif kind == "antenna":
        for antenna in Antenna.objects.filter(archived=False).select_related("customer"):
            yield from (_head(antenna, "part_number", "type") | row for row in antenna.gains)
    elif kind == "cable":
        for cable in Cable.objects.filter(archived=False).select_related("customer"):
            yield from (_head(cable, "part_number") | row for row in cable.losses)
    else:
        for module in Module.objects.filter(archived=False).select_related("customer").prefetch_related("grants"):
            head, grants = _head(module, "model", "fcc_id", "ic_number"), list(module.grants.all())
            yield from ([head] if not grants else [])
            for grant in reversed(grants):
                conditions = {name: getattr(grant, name) for name in _CONDITIONS}
                yield from (head | conditions | {"grant_date": str(grant.date or "")} | row for row in grant.bands)


def _head(part: Part, *names: str) -> Record:
    return {
        "maker": part.maker,
        "customer": part.customer and part.customer.name,
        **{name: getattr(part, name) for name in names},
    }


@transaction.atomic
def take_in(actor: User, kind: str, rows: list[Record], *, keep: bool) -> Tally:
    """All the rows or none. An entry with the same name and owner is replaced. Without `keep` it is a rehearsal."""
    tally = Tally()
    if kind == "band":
        for row in rows:
            present: object = Band.objects.filter(name=row["name"]).first()
            _save(
                actor,
                tally,
                forms.BandForm,
                present,
                {"licensed": True, **row, "frequency": notation.write_frequency(row)},
            )
    elif kind == "module":
        for group in _groups(rows, "maker", "model", "customer"):
            _take_module(actor, tally, group)
    else:
        form, grid, cells = (
            (forms.AntennaForm, "gains", columns.ANTENNA_GAINS)
            if kind == "antenna"
            else (forms.CableForm, "losses", columns.CABLE_LOSSES)
        )
        for group in _groups(rows, "maker", "part_number", "customer"):
            head = group[0] | {"customer": _customer_id(group[0])}
            present = form.Meta.model.objects.filter(
                **{name: head.get(name) for name in ("maker", "part_number", "customer")}
            ).first()
            _save(actor, tally, form, present, head | _grid(grid, cells, group))
    transaction.set_rollback(not keep)
    return tally


def _take_module(actor: User, tally: Tally, rows: list[Record]) -> None:
    head = rows[0] | {"customer": _customer_id(rows[0])}
    present = Module.objects.filter(**{name: head.get(name) for name in ("maker", "model", "customer")}).first()
    if len({identifiers.fcc_id(row["fcc_id"]) for row in rows if row.get("fcc_id")}) > 1:
        raise InputError(f"{head.get('model')}: its rows give different FCC IDs")
    known = {"fcc_id": present.fcc_id, "ic_number": present.ic_number} if present else {}
    module = _save(
        actor, Tally(), forms.ModuleForm, present, known | {name: text for name, text in head.items() if text}
    )
    done: list[int] = []
    if present is None and not any("low_mhz" in row for row in rows):
        tally.added.append(str(module))
    for group in _groups([row for row in rows if "low_mhz" in row], "grant_date", *_CONDITIONS):
        fields = {
            "approval": Grant.Approval.SINGLE,
            "co_location": Grant.CoLocation.EVALUATE,
            "date": group[0].get("grant_date"),
        }
        fields |= {name: group[0][name] for name in _CONDITIONS if group[0].get(name)}
        for name, choices in (("approval", Grant.Approval.choices), ("co_location", Grant.CoLocation.choices)):
            fields[name] = next(
                (value for value, label in choices if label.lower().startswith(str(fields[name]).lower())), fields[name]
            )
        same = module.grants.filter(date=fields["date"] or None, rule_parts=fields.get("rule_parts", "")).exclude(
            pk__in=done
        )
        grant = same.last() or Grant(module=module)
        done.append(
            _save(actor, tally, forms.GrantForm, grant, fields | _grid("bands", columns.GRANT_BANDS, _named(group))).pk
        )


def _named(rows: list[Record]) -> list[Record]:
    """A grant's rows need names of their own, and an exhibit often repeats one for each channel."""
    names = [row.get("name") or "" for row in rows]
    return [
        row if name and names.count(name) == 1 else row | {"name": f"{name} {notation.write_frequency(row)}".strip()}
        for name, row in zip(names, rows, strict=True)
    ]


def _groups(rows: list[Record], *names: str) -> Iterable[list[Record]]:
    groups: dict[tuple[str, ...], list[Record]] = {}
    for row in rows:
        groups.setdefault(tuple(str(row.get(name) or "") for name in names), []).append(row)
    return groups.values()


def _customer_id(row: Record) -> int | None:
    if not (name := row.get("customer")):
        return None
    found = list(Customer.objects.filter(name__iexact=name)[:2])
    if len(found) != 1:
        raise InputError(f'Customer: {"more than one" if found else "no"} customer is named "{name}"')
    return found[0].pk


def _grid(name: str, cells: list[Column], rows: list[Record]) -> Record:
    return {f"{name}-{column.key}": GridCells(column.write(row) for row in rows) for column in cells}


def _save(actor: User, tally: Tally, form_class: Any, present: Any, fields: Record) -> Any:
    data = QueryDict(mutable=True)
    for name, value in fields.items():
        if isinstance(value, GridCells):
            data.setlist(name, value)
        elif value is not None:
            data[name] = ", ".join(value) if isinstance(value, list | tuple) else str(value)
    form, is_new = form_class(data=data, instance=present), not (present and present.pk)
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        entry = present or fields.get("part_number") or fields.get("model") or fields.get("name") or "The table"
        cause = 'is missing. Give it under "Set for every row"' if form.has_error(name, "required") else errors[0]
        raise InputError(f"{entry}, {form[name].label}: {cause}" if name in form.fields else f"{entry}: {cause}")
    saved = audit.save_form(actor, form)
    (tally.added if is_new else tally.replaced).append(str(saved))
    return saved
