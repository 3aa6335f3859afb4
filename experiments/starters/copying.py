"""Starting a user's project from one of the folders beside this file."""

from pathlib import Path

from generators.output.safe_writing import whole_folder


def copy_starter(language: str, folder: Path) -> list[str]:
    """Returns the names of the files. If `folder` has any of them, nothing is written."""
    files = sorted(file for file in Path(__file__).with_name(language).iterdir() if file.is_file())
    for file in files:
        if (taken := folder / file.name).exists():
            raise ValueError(f"{taken} exists, and init overwrites nothing; choose another folder")
    with whole_folder(folder) as draft:
        for file in files:
            (draft / file.name).write_bytes(file.read_bytes())
    return [file.name for file in files]
