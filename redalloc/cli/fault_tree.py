def fault_tree() -> None:
    raise NotImplementedError
