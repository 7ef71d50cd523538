"""The archives of a study's alternatives as one, so that they share a front and a set of ids."""

from collections.abc import Sequence

import numpy as np

from redalloc.model.probability import Floats
from redalloc.search.front import dominance
from redalloc.search.front.dominance import Rows
from redalloc.search.store.archive import Archive, Entry


class JointArchive:
    """A design's row here is its place in the order in which `catch_up` met it."""

    def __init__(self, archives: Sequence[Archive]) -> None:
        self.archives = archives
        self.criteria = archives[0].criteria
        # For each row: its archive, and its row in that.
        self._places: list[tuple[Archive, int]] = []
        self._rows: dict[Archive, list[int]] = {archive: [] for archive in archives}

    def __len__(self) -> int:
        return len(self._places)

    def catch_up(self) -> None:
        """Give a row to each design that is new in an archive."""
        for archive, rows in self._rows.items():
            for own_row in range(len(rows), len(archive)):
                rows.append(len(self._places))
                self._places.append((archive, own_row))

    def rows_of(self, archive: Archive, own_rows: Sequence[int] | Rows) -> Rows:
        rows = self._rows[archive]
        return np.array([rows[row] for row in own_rows], dtype=np.intp)

    def archive_of(self, row: int) -> Archive:
        return self._places[row][0]

    def has(self, row: int) -> bool:
        """An interrupt can catch a design before it has any figure."""
        archive, own_row = self._places[row]
        return own_row in archive.entries

    def entry(self, row: int) -> Entry:
        archive, own_row = self._places[row]
        return archive.entries[own_row]

    def values(self, rows: Sequence[int] | Rows) -> Floats:
        places = (self._places[row] for row in rows)
        return self._table([archive.values[own_row] for archive, own_row in places])

    def errors(self, rows: Sequence[int] | Rows) -> Floats:
        places = (self._places[row] for row in rows)
        return self._table([archive.errors[own_row] for archive, own_row in places])

    def front(self, own_fronts: Sequence[Rows]) -> Rows:
        """Return the front of all alternatives, cheapest first, from each one's own."""
        rows = np.concatenate(list(map(self.rows_of, self.archives, own_fronts)))
        if len(self.archives) == 1:
            return rows
        rows = rows[np.argsort([self.entry(row).cost.mean for row in rows], kind="stable")]
        return rows[dominance.nondominated(self.values(rows)[:, : self.criteria.objectives])]

    def nearest(self) -> int | None:
        """Return the row that comes nearest to meeting the limits."""
        rows = np.concatenate([self.rows_of(each, each.nearest(1)) for each in self.archives])
        return int(rows[self.criteria.violation(self.values(rows)).argmin()]) if len(rows) else None

    def _table(self, rows: list[Floats]) -> Floats:
        return np.array(rows).reshape(-1, len(self.criteria.names))
