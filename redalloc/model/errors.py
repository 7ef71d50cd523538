"""The one error that bad input raises."""


class StudyError(ValueError):
    """Bad input. `problems` holds one message for each mistake; `str()` gives one a line."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)
