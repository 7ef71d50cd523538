"""How a long run tells of its progress. The library's own listener says nothing."""


class Progress:
    def begin(self, stage: str, total: int) -> None:
        """A stage of `total` steps starts."""

    def advance(self, steps: int) -> None:
        """So many more steps are done."""

    def extend(self, total: int) -> None:
        """The stage has grown to `total` steps."""

    def limit(self, seconds: float) -> None:
        """The whole run will end within so many seconds from now."""

    def remark(self, text: str) -> None:
        """A few words on where the stage stands."""
