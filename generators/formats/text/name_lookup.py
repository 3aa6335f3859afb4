"""Turn names into numbers in linear time.

Joining or grouping a million strings costs ten times what parsing them does, so names are hashed
to 64 bits and matched in one open-addressing table.
"""

from itertools import count

import numpy as np
import polars as pl
from numpy.typing import NDArray

from algorithms.kernels.array_types import NONE, Ints
from algorithms.kernels.compilation import lean_kernel
from generators.output.wording import quoted

Hashes = NDArray[np.uint64]

_POWERS_OF_TEN = 10 ** np.arange(1, 10)


def number_names(names: pl.Series) -> tuple[Ints, pl.Series]:
    """Each name's number, and the distinct names in the order of their numbers.

    Names that are just 0, 1, 2, ... keep those numbers. Others are numbered as they first appear.
    """
    if (own := _own_numbers(names)) is not None:
        return own, pl.int_range(int(own.max()) + 1, eager=True).cast(pl.String)
    for seed in count(0, 2):
        first = _first_equal(hashes(names, seed))
        check = hashes(names, seed + 1)
        if np.array_equal(check.take(first), check):  # else two names share a hash
            break
    is_new = first == np.arange(len(first), dtype=np.int32)
    return (np.cumsum(is_new, dtype=np.int32) - 1).take(first), names.filter(is_new)


def hashes(names: pl.Series, seed: int = 0) -> Hashes:
    return names.hash(seed).to_numpy()


def look_up(wanted: Hashes, known: Hashes) -> Ints:
    """Where in `known` each of `wanted` is, or `NONE`."""
    slots, found = _slots(len(known)), np.empty(len(wanted), np.int32)
    keys = _typed_alike(known)
    _probe(slots, keys, keys, np.empty(len(keys), np.int32), True)
    _probe(slots, keys, _typed_alike(wanted), found, False)
    return found


def distinct_names(labels: pl.Series, blank: str, taken: pl.Series | None = None) -> pl.Series:
    """A unique label stays. Another becomes `label#N`, where N counts rows on from `taken`."""
    labels = labels.fill_null("")
    used = labels if taken is None else pl.concat([taken, labels])
    first = len(used) - len(labels)
    is_unusable = labels == ""
    if not is_unusable.all() and _may_repeat(used.filter(used != "")):
        is_unusable |= used.is_duplicated().slice(first)
    if (rows := is_unusable.arg_true()).is_empty():
        return labels
    stems = labels.gather(rows)
    stem = pl.when(stems == "").then(pl.lit(blank)).otherwise(stems)
    numbered = pl.select(pl.concat_str(stem, rows + first + 1, separator="#")).to_series()
    rivals = used.filter(used.str.contains("#", literal=True))
    while len(rivals) and (clash := numbered.is_in(rivals.implode())).any():
        numbered = (numbered + "#").zip_with(clash, numbered)
    return numbered if len(rows) == len(labels) else labels.clone().scatter(rows, numbered)


def repeated_labels(labels: pl.Series) -> pl.Series:
    stated = labels.drop_nulls()
    return stated.filter(stated.is_duplicated()) if _may_repeat(stated) else stated.clear()


def spelled_alike(names: pl.Series) -> pl.Series:
    """A key that is the same for names that differ only in case, spaces, `_` and a last `.0`."""
    return names.str.to_lowercase().str.replace_all(r"[\s_]|\.0$", "")


def two_spellings(names: pl.Series) -> str:
    """For a message: two of these distinct names that may be one, or else nothing."""
    keys = spelled_alike(names)
    if (twinned := keys.filter(keys.is_duplicated())).is_empty():
        return ""
    return " and ".join(map(quoted, names.filter(keys == twinned[0]).head(2)))


def _may_repeat(names: pl.Series) -> bool:
    """Whether two names share a hash, which is far quicker to learn than which names repeat."""
    ordered = np.sort(hashes(names))
    return bool((ordered[1:] == ordered[:-1]).any())


def _own_numbers(names: pl.Series) -> Ints | None:
    if names.head(16).cast(pl.Int32, strict=False).has_nulls():
        return None
    parsed = names.cast(pl.Int32, strict=False)
    if parsed.has_nulls():
        return None
    numbers = parsed.to_numpy()
    if numbers.min() != 0 or numbers.max() >= len(numbers):
        return None
    # 007 and +7 are longer than 7, and are other names.
    digits = len(numbers) + sum(np.count_nonzero(numbers >= int(ten)) for ten in _POWERS_OF_TEN)
    seen = np.zeros(int(numbers.max()) + 1, np.bool_)
    seen[numbers] = True
    return numbers if seen.all() and names.str.len_bytes().sum() == digits else None


def _first_equal(hashed: Hashes) -> Ints:
    first, keys = np.empty(len(hashed), np.int32), _typed_alike(hashed)
    _probe(_slots(len(keys)), keys, keys, first, True)
    return first


def _slots(keys: int) -> Ints:
    """At most a third full, as each collision costs a cache miss."""
    return np.full(1 << (3 * keys).bit_length(), NONE, np.int32)


def _typed_alike(keys: Hashes) -> NDArray[np.int64]:
    """Signed and read-only whatever their source, so that the kernel compiles once."""
    view = keys.view(np.int64)
    view.flags.writeable = False
    return view


@lean_kernel
def _probe(slots: Ints, known: Ints, wanted: Ints, found: Ints, inserting: bool) -> None:
    """A slot holds an index into `known`. When `inserting`, `wanted` is `known` itself."""
    mask = len(slots) - 1
    for index in range(len(wanted)):
        slot = wanted[index] & mask
        while slots[slot] != NONE and known[slots[slot]] != wanted[index]:
            slot = (slot + 1) & mask
        if inserting and slots[slot] == NONE:
            slots[slot] = index
        found[index] = slots[slot]
