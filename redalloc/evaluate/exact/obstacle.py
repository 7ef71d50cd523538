"""What stands in the way of the exact methods, beyond the rules that they lack."""

from redalloc.model.errors import Key


class Obstacle(Exception):
    """`words` complete the sentence "no exact method can take ...".

    Most things are in the way only together with something else, which `company` names.
    """

    def __init__(self, key: Key, words: str, company: str | None = None) -> None:
        super().__init__(key, words, company)
        self.key = key
        self.words = words
        self.company = company


class TooLarge(Exception):
    """A Markov chain is past a limit. The text completes "a Markov chain of ..."."""
