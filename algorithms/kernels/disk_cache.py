"""A cache of compiled kernels that no damage to its files can break.

Whatever cannot be read back exactly as it was saved is compiled again, and saved over the damage.
"""

import hashlib
import pickle
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from algorithms.kernels.cache_folders import cache_folder, cache_root


class DiskCache(NullCache):
    """The compiled versions of one function, in the place of numba's `FunctionCache`."""

    def __init__(self, function: Callable[..., Any], source_hash: str) -> None:
        self.source_hash = source_hash
        code = function.__code__
        self.name = f"{Path(code.co_filename).stem}.{function.__name__}-{code.co_firstlineno}"

    def load_overload(self, signature: object, context: Any) -> Any:
        """The function compiled for these types of arguments, or `None` if it must be compiled."""
        # numba would load its whole library of implementations here, which takes longer than
        # loading all of our kernels. Code over arrays and numbers needs only the allocator.
        rtsys.initialize(context)
        key = signature, context.codegen().magic_tuple()
        # Unpickling damaged bytes can raise any exception, and running them would crash.
        with suppress(Exception):
            checksum, entry = self._files().load(key)
            if hashlib.sha256(entry).digest() == checksum:
                # An index that outlived a failed save may point to the code for other types.
                saved_key, parts = pickle.loads(entry)
                if saved_key == key:
                    return CompileResult._rebuild(context, *parts)
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # Their addresses hold in this process only.
            return
        key = signature, compiled.codegen.magic_tuple()
        entry = dumps((key, compiled._reduce()))
        try:
            self._save(key, (hashlib.sha256(entry).digest(), entry))
        except OSError as error:
            _warn_once(cache_root(), error.strerror)

    def _save(self, key: object, checked_entry: tuple[bytes, bytes]) -> None:
        files = self._files()
        self._folder().mkdir(parents=True, exist_ok=True)
        try:
            files.save(key, checked_entry)
        except Exception:  # The index may be damaged, so it is begun anew.
            files.flush()
            files.save(key, checked_entry)

    def _files(self) -> IndexDataCacheFile:
        return IndexDataCacheFile(str(self._folder()), self.name, self.source_hash)

    def _folder(self) -> Path:
        """Each environment has its own, so that two which are used in turn both keep their code."""
        parts = [self.source_hash, sys.implementation.cache_tag, numba.__version__, np.__version__]
        if numba.config.BOUNDSCHECK:
            parts.append("checked")
        return cache_folder("-".join(parts))


@cache
def _warn_once(folder: str, reason: str) -> None:
    warnings.warn(
        f"compiled code cannot be saved in {folder} ({reason}), so it will be compiled "
        "again next time. Set NUMBA_CACHE_DIR to choose another folder.",
        stacklevel=1,
    )
