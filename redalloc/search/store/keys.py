"""Cache keys: a digest of all that decides an outcome, and of nothing else."""

import hashlib

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.methods import AUTO, EXACT
from redalloc.model.measures import Estimate

# Raise this with any change to an evaluator that alters an outcome. Older entries stay, unused.
EVALUATOR_VERSION = 2

_KEY_BYTES = 20


def cache_key(request: Request) -> bytes:
    run = request.method
    if run != EXACT:
        run += f" {request.seed} {request.first} {request.histories}"
    if request.method == AUTO and request.renewal:
        run += f" {request.renewal} renewal"
    text = f"{EVALUATOR_VERSION} {request.plant.digest} {run}"
    return hashlib.blake2b(text.encode(), digest_size=_KEY_BYTES).digest()


def loss_key(request: Request, whole: Estimate) -> bytes:
    """Return the key of a sample's shares of the lost production, as checked against the whole."""
    text = f"loss {cache_key(request).hex()} {whole.mean:.6g} {whole.se:.6g}"
    return hashlib.blake2b(text.encode(), digest_size=_KEY_BYTES).digest()
