"""The list of decisions. The search, the tables and the pages know of no other."""

from redalloc.model.decisions.base import BlockDecision, SharedDecision
from redalloc.model.decisions.buffer_size import BufferSize
from redalloc.model.decisions.crews import Crews
from redalloc.model.decisions.pm_interval import PmInterval
from redalloc.model.decisions.proof_test import ProofTestInterval
from redalloc.model.decisions.shutdown_interval import ShutdownInterval
from redalloc.model.decisions.stock import Stock
from redalloc.model.decisions.trade_crews import TradeCrews
from redalloc.model.decisions.units import Units

# Add at the ends. The order is that of a chromosome's genes, which programs may rely on.
BLOCK_DECISIONS: list[type[BlockDecision]] = [Units, PmInterval, ProofTestInterval]
SHARED_DECISIONS: list[type[SharedDecision]] = [
    Crews,
    ShutdownInterval,
    BufferSize,
    Stock,
    TradeCrews,
]
