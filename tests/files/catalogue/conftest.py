import pytest


@pytest.fixture
def catalogue(load_text, tmp_path):
    """Load a study in hours whose block uses `pump`, from a CSV text, its bytes or a workbook."""

    def load(content, *changes):
        name = "parts.csv" if isinstance(content, str | bytes) else "parts.xlsx"
        if name == "parts.xlsx":
            content.save(tmp_path / name)
        else:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_text(f"mission: 10\ncrews: 0\ncatalogue: {name}\nblocks: {{a: pump}}", *changes)

    return load
