def new() -> None:
    raise NotImplementedError


def schema() -> None:
    raise NotImplementedError
