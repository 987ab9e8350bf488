import sys
from importlib.util import module_from_spec, spec_from_file_location

import numba
import pytest

SOURCE = """
from spancores.kernels import kernel

@kernel
def inner(number):
    return number + 1

@kernel
def outer(number):
    return 2 * inner(number)
"""


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="needs the JIT")
@pytest.mark.parametrize("ending", ["nbi", "nbc"], ids=["index", "data"])
@pytest.mark.parametrize("share_left", [0, 0.5], ids=["emptied", "cut off"])
def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path, monkeypatch, ending, share_left):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "doubling.py").write_text(SOURCE)
    spec = spec_from_file_location("doubling", tmp_path / "doubling.py")

    def loaded_from_the_cache():
        module = module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        assert module.outer(20) == 42
        return bool(module.outer.stats.cache_hits)

    assert not loaded_from_the_cache()
    for file in tmp_path.rglob(f"*.{ending}"):
        file.write_bytes(file.read_bytes()[: int(file.stat().st_size * share_left)])
    assert [loaded_from_the_cache() for _ in range(2)] == [False, True]
