"""A comparison as flat tables, for CSV files and data frames."""

from redalloc.files.results.comparison_document import ComparisonDocument, case_figures
from redalloc.files.results.tables import Table, estimate_header
from redalloc.model.measures import ESTIMATE_PARTS


def cases_table(document: ComparisonDocument) -> Table:
    """Return a row for each case, with every measure. An attribute that it lacks is empty."""
    cases = document["cases"]
    table: Table = {
        "name": [case["name"] for case in cases],
        "method": [case["method"] for case in cases],
        "histories": [case["histories"] for case in cases],
    }
    attributes = dict.fromkeys(name for case in cases for name in case["attributes"])
    figures = [case_figures(case) for case in cases]
    for name in cases[1]["differences"]:
        if name not in attributes:
            for part in ESTIMATE_PARTS:
                table[estimate_header(name, part)] = [each[name][part] for each in figures]
    for name in attributes:
        header = f"{name} (attribute)" if name in table else name
        table[header] = [case["attributes"].get(name) for case in cases]
    return table


def differences_table(document: ComparisonDocument) -> Table:
    """Return a row for each measure of each case but the first."""
    rows = [
        (case["name"], measure, difference)
        for case in document["cases"]
        for measure, difference in case["differences"].items()
    ]
    amounts = [dict(difference["amount"]) for _, _, difference in rows]
    return {
        "name": [name for name, _, _ in rows],
        "measure": [measure for _, measure, _ in rows],
        **{
            estimate_header("difference", part): [amount[part] for amount in amounts]
            for part in ESTIMATE_PARTS
        },
        "share": [difference["share"] for _, _, difference in rows],
        "within_error": [difference["within_error"] for _, _, difference in rows],
        "paired": [difference["paired"] for _, _, difference in rows],
    }
