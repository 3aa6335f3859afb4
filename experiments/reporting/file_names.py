"""Names for the files of a report."""

import itertools
import re
from collections.abc import Iterable

_LONGEST_SUBJECT = 40


class FileNames:
    """The first file of each stem is called by it alone, and the others by what they hold."""

    def __init__(self, stems: Iterable[str]) -> None:
        self._unused = set(stems)
        # Some file systems take `M` and `m` for one letter.
        self._taken = {stem.lower() for stem in self._unused}

    def new(self, stem: str, subject: str, page: int = 1) -> str:
        if stem in self._unused:
            self._unused.remove(stem)
            return stem
        # Only what LaTeX's \input and a link take as it is.
        words = re.findall("[A-Za-z0-9]+", subject)
        name = f"{stem}-{'-'.join(words)[:_LONGEST_SUBJECT]}".rstrip("-")
        numbered = (name if number == 1 else f"{name}-{number}" for number in itertools.count(page))
        name = next(name for name in numbered if name.lower() not in self._taken)
        self._taken.add(name.lower())
        return name
