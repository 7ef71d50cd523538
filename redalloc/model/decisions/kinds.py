"""The list of decisions. The search, the tables and the pages know of no other."""

from redalloc.model.decisions.base import BlockDecision, SharedDecision
from redalloc.model.decisions.crews import Crews
from redalloc.model.decisions.pm_interval import PmInterval
from redalloc.model.decisions.units import Units

# Add at the ends. The order is that of a chromosome's genes, which programs may rely on.
BLOCK_DECISIONS: list[type[BlockDecision]] = [Units, PmInterval]
SHARED_DECISIONS: list[type[SharedDecision]] = [Crews]
