import errno
import pickle
import shutil

import pytest
from numba.core.caching import IndexDataCacheFile

from tests.support.kernels import fresh_kernel, has_to_compile


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


DAMAGE = {
    "emptied": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "another pickle": lambda data: pickle.dumps({"some": "thing"}),
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """The folder of a cache that holds the kernel."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    assert has_to_compile(fresh_kernel(tmp_path))
    return tmp_path / "cache"


def assert_mends_itself(cache):
    assert has_to_compile(fresh_kernel(cache.parent))
    assert not has_to_compile(fresh_kernel(cache.parent))


def test_a_sound_cache_is_used(cache):
    assert not has_to_compile(fresh_kernel(cache.parent))


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_files_are_compiled_again(cache, files, damage):
    for file in cache.rglob(files):
        file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert_mends_itself(cache)


def test_code_with_one_wrong_bit_is_never_run(cache):
    for file in cache.rglob("*.nbc"):
        file.write_bytes(flipped(file.read_bytes()))
    assert_mends_itself(cache)


def test_code_for_other_types_is_never_run(cache):
    first, second = cache.rglob("*.nbc")
    shutil.copy(first, second)
    assert_mends_itself(cache)


def test_the_cache_can_be_deleted_under_a_process(cache):
    shutil.rmtree(cache)
    assert_mends_itself(cache)


def test_a_full_disk_costs_one_warning_that_names_the_folder(cache, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    shutil.rmtree(cache)
    monkeypatch.setattr(IndexDataCacheFile, "save", refuse)
    with pytest.warns(UserWarning, match=f"{cache} .No space left") as warned:
        assert has_to_compile(fresh_kernel(cache.parent))
    assert len(warned) == 1
