"""The components, modes and trains that `redalloc check` shows."""

from rich.table import Table

from redalloc.files.study.summary import mean_life, mean_repair
from redalloc.model.components import OTHERS, Component
from redalloc.model.study import Study, attribute_names
from redalloc.model.trains import UnitMode, unit_attribute, unit_capacity, unit_modes, unit_price
from redalloc.report.numbers import format_value
from redalloc.report.terminal.check_cells import counted_words, filled_table, mean_words, time_words


def components_table(study: Study) -> Table:
    """A component's row is for one whole unit, and its named modes follow it."""
    rows = []
    for name, component in study.components.items():
        modes = unit_modes(study.components, name)
        rows.append(_unit_cells(study, component, modes))
        for mode in modes[: len(component.modes) or bool(component.life and component.parts)]:
            rows.append({"component": f"  {mode.name or '(its own)'}", **_mode_cells(study, mode)})
    titles = ["component", "life", "mean\nlife", "mean\nrepair", "delay", "PM", "initial\nage"]
    titles += ["price", "capacity"]
    columns = {title: [row.get(title, "") for row in rows] for title in (*titles, "remark")}
    remarks = columns.pop("remark")
    for attribute in attribute_names(study):
        title = f"{attribute} (attribute)" if attribute in columns else attribute
        columns[title] = [_attribute_cell(study, row["component"], attribute) for row in rows]
    numeric = tuple(columns)[2:]
    if any(remarks):
        columns["remark " if "remark" in columns else "remark"] = remarks
    return filled_table(columns, numeric)


def _attribute_cell(study: Study, name: str, attribute: str) -> str:
    """A mode's row has none. Its label is indented, as no component's name can be."""
    if name not in study.components:
        return ""
    return format_value(unit_attribute(study.components, name, attribute))


def _unit_cells(study: Study, component: Component, modes: list[UnitMode]) -> dict[str, str]:
    if component.modes or component.parts:
        cells = {"life": f"{len(modes)} mode{'s' * (len(modes) > 1)}", **_means(study, modes)}
        if study.trades and component.pm_duration and component.trade != OTHERS:
            cells["remark"] = f"PM by {component.trade or 'general crews'}"
    else:
        cells = _mode_cells(study, modes[0])
    capacity = unit_capacity(study.components, component.name)
    return cells | {
        "component": component.name,
        "PM": mean_words(study, component.pm_duration),
        "initial\nage": time_words(study, component.initial_age) if component.initial_age else "",
        "price": format_value(unit_price(study.components, component.name)),
        "capacity": "" if capacity is None else format_value(capacity),
    }


def _mode_cells(study: Study, mode: UnitMode) -> dict[str, str]:
    remarks = {"hidden": mode.keys.hidden, "no crew": mode.keys.trade == OTHERS}
    if study.trades and mode.keys.repair and mode.keys.trade != OTHERS:
        remarks[f"by {mode.keys.trade or 'general crews'}"] = True
    remarks[f"spare {mode.keys.spare}"] = bool(mode.keys.spare)
    return {
        "life": mode.life.family,
        **_means(study, [mode]),
        "delay": mean_words(study, mode.keys.delay),
        "remark": ", ".join(remark for remark, applies in remarks.items() if applies),
    }


def _means(study: Study, modes: list[UnitMode]) -> dict[str, str]:
    repair = mean_repair(modes)
    no_mean = "not all" if any(mode.keys.repair for mode in modes) else "never"
    return {
        "mean\nlife": time_words(study, mean_life(modes)),
        "mean\nrepair": no_mean if repair is None else time_words(study, repair),
    }


def trains_table(study: Study) -> Table:
    trains = [each for each in study.components.values() if each.parts]
    return filled_table(
        {
            "train": [train.name for train in trains],
            "parts, all needed": [counted_words(train.parts) for train in trains],
        }
    )
