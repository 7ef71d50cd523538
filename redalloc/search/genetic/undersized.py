"""Keep the designs that cannot meet the demand, even with nothing failed, to a small share."""

import math

from redalloc.evaluate.plant.capacity import design_shortfall
from redalloc.model.design import Design
from redalloc.search.store.archive import Archive

_MOST_SHARE = 0.08


class Undersized:
    """Those that are turned away wait in `deferred`, in case the other designs run out."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._seen = 0
        self._admitted = 0
        self.deferred: dict[Design, None] = {}

    def admits(self, design: Design) -> bool:
        archive = self._archive
        if archive.study.demand and design_shortfall(archive.resolver.plant(design)):
            if self._admitted >= math.ceil(_MOST_SHARE * (self._seen + 1)):
                self.deferred[design] = None
                return False
            self._admitted += 1
        self._seen += 1
        return True
