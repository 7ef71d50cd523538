"""Typed pointers into the kernel's one block of memory.

A numba array is seven machine words, and every step of the kernel needs some twenty tables.
Reached through one address, they compile many times faster. `sim.table[i]` reads or writes a
number, or gives a reference to a record. Nothing checks the index.
"""

import operator
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

from redalloc.evaluate.kernel.layout import PLAN, STATE, TABLES


class Table(types.Type):
    def __init__(self, dtype: np.dtype) -> None:
        self.item = from_dtype(dtype)
        self.itemsize = dtype.itemsize
        super().__init__(f"Table({dtype.names[:2] if dtype.names else dtype})")


register_model(Table)(models.OpaqueModel)


class Tables(types.Type):
    """All of a run's tables: the memory's address, that of the quantiles, and `full`.

    `full` is a constant once the steps are inlined: where it is off, the optional rules vanish.
    `extended` is part of the type, so the other loops never even compile an `extension`.
    `words` is the history's state as plain integers.
    """

    def __init__(self, extended: bool) -> None:
        self.extended = extended
        super().__init__(f"Tables({extended})")


_KINDS = {**TABLES, "words": np.int64, "quantiles": np.float64}
_TYPES = {name: Table(np.dtype(kind)) for name, kind in _KINDS.items()}
# The tables ahead of the first one of varying length need no look-up.
_STATE_AT = 8 * len(TABLES) + PLAN.itemsize
_FIXED = {"plan": 8 * len(TABLES), "state": _STATE_AT, "words": _STATE_AT}
_FIXED["units"] = _STATE_AT + STATE.itemsize


@register_model(Tables)
class _TablesModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        members = [("base", types.voidptr), ("quantiles", types.voidptr), ("full", types.boolean)]
        super().__init__(manager, kind, members)


def _opener(tables: Tables) -> Any:
    @intrinsic
    def open_them(_: Any, memory: Any, quantiles: Any, full: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            sim = cgutils.create_struct_proxy(tables)(context, builder)
            arrays = [context.make_array(kind) for kind in signature.args[:2]]
            sim.base = builder.bitcast(arrays[0](context, builder, values[0]).data, sim.base.type)
            data = arrays[1](context, builder, values[1]).data
            sim.quantiles = builder.bitcast(data, sim.base.type)
            sim.full = values[2]
            return sim._getvalue()

        return tables(memory, quantiles, types.boolean), generate

    return open_them


open_tables = _opener(Tables(extended=False))
open_extended_tables = _opener(Tables(extended=True))


@intrinsic
def copy_words(_: Any, target: Any, at: Any, source: Any, start: Any, count: Any) -> Any:
    """Copy `count` words from `source[start]` on to `target[at]` on. They must not overlap."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        into = _pointer(context, builder, target, values[0], values[1])
        out_of = _pointer(context, builder, source, values[2], values[3])
        cgutils.raw_memcpy(builder, into, out_of, values[4], target.itemsize, target.itemsize)
        return context.get_dummy_value()

    return types.none(target, types.intp, source, types.intp, types.intp), generate


@infer_getattr
class _TablesAttributes(AttributeTemplate):
    key = Tables

    def generic_resolve(self, _: Any, name: str) -> Any:
        return types.boolean if name in ("full", "extended") else _TYPES.get(name)


@lower_getattr_generic(Tables)
def _attribute(context: Any, builder: Any, tables: Tables, sim: Any, name: str) -> Any:
    if name == "extended" or (name == "full" and tables.extended):
        return context.get_constant(types.boolean, tables.extended)
    if name in ("quantiles", "full"):
        return builder.extract_value(sim, 1 if name == "quantiles" else 2)
    base = builder.extract_value(sim, 0)
    if name in _FIXED:
        return builder.gep(base, [context.get_constant(types.intp, _FIXED[name])])
    place = context.get_constant(types.intp, list(TABLES).index(name))
    offset = builder.load(_pointer(context, builder, _TYPES["words"], base, place))
    offset.set_metadata("invariant.load", builder.module.add_metadata([]))
    return builder.gep(base, [offset])


def _pointer(context: Any, builder: Any, table: Table, base: Any, index: Any) -> Any:
    offset = builder.mul(index, context.get_constant(types.intp, table.itemsize))
    item = context.get_data_type(table.item)
    return builder.bitcast(builder.gep(base, [offset]), item.as_pointer())


@type_callable(operator.getitem)
def _type_read(_: Any) -> Any:
    def result(table: Any, index: Any) -> Any:
        return table.item(table, types.intp) if isinstance(table, Table) else None

    return result


@type_callable(operator.setitem)
def _type_write(_: Any) -> Any:
    def result(table: Any, index: Any, value: Any) -> Any:
        return types.none(table, types.intp, table.item) if isinstance(table, Table) else None

    return result


@lower_builtin(operator.getitem, Table, types.Integer)
def _read(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    table = signature.args[0]
    pointer = _pointer(context, builder, table, *values)
    return pointer if isinstance(table.item, types.Record) else builder.load(pointer)


@lower_builtin(operator.setitem, Table, types.Integer, types.Any)
def _write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _pointer(context, builder, signature.args[0], *values[:2]))
    return context.get_dummy_value()
