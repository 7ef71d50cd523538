"""Typed pointers into the kernel's one block of memory.

A numba array is seven machine words, and the kernel passes some twenty tables to every step.
As bare pointers they stay in registers and compile several times faster. `table[i]` reads or
writes a number, or gives a reference to a record. Nothing checks the index.
"""

import operator
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.extending import intrinsic, models, overload, register_model


class Table(types.Type):
    def __init__(self, dtype: np.dtype, label: str) -> None:
        self.item, self.itemsize = from_dtype(dtype), dtype.itemsize
        super().__init__(f"Table({label})")


register_model(Table)(models.OpaqueModel)


def table_of(dtype: Any, label: str) -> Any:
    """Return a compiled function from a memory address to a table of `dtype`."""
    kind = Table(np.dtype(dtype), label)

    @intrinsic
    def at(_: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            return builder.inttoptr(values[0], context.get_value_type(kind))

        return kind(types.intp), generate

    return at


def _pointer(context: Any, builder: Any, table: Table, base: Any, index: Any) -> Any:
    offset = builder.mul(index, context.get_constant(types.intp, table.itemsize))
    item = context.get_data_type(table.item)
    return builder.bitcast(builder.gep(base, [offset]), item.as_pointer())


@intrinsic
def _read(_: Any, table: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        pointer = _pointer(context, builder, table, *values)
        return pointer if isinstance(table.item, types.Record) else builder.load(pointer)

    return table.item(table, types.intp), generate


@intrinsic
def _write(_: Any, table: Any, index: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        builder.store(values[2], _pointer(context, builder, table, *values[:2]))
        return context.get_dummy_value()

    return types.none(table, types.intp, table.item), generate


@overload(operator.getitem, prefer_literal=False)
def _getitem(table, index):  # type: ignore[no-untyped-def]  # numba compares the annotations
    if isinstance(table, Table):
        return lambda table, index: _read(table, index)
    return None


@overload(operator.setitem, prefer_literal=False)
def _setitem(table, index, value):  # type: ignore[no-untyped-def]
    if isinstance(table, Table):
        return lambda table, index, value: _write(table, index, value)
    return None
