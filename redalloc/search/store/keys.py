"""Cache keys: a digest of all that decides an outcome, and of nothing else."""

import hashlib

from redalloc.evaluate.execution.request import Request
from redalloc.evaluate.methods import AUTO, EXACT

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
