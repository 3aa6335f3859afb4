"""From two machines to a paper's files, as an author and then a referee would go."""

import shutil
from functools import partial

import pytest

from experiments.analysis import compare
from experiments.running import bench, read_results
from experiments.running.provenance import Host
from tests.support.running import write
from tests.support.solving import run

SOLVERS = 'solvers = ["sweep", { name = "each", function = "algorithms:cover", exact = false }]\n'
EXPERIMENT = f"""{SOLVERS}
families = [{{ name = "caterpillar", parameters = {{ radius = [1, 2] }} }}]
sizes = [64, 128]
seeds = 2
min_seconds = 0
figures = [{{ kind = "curves", out = "centers.pdf", x = "radius", measure = "centers" }}]
tables = [{{ kind = "race", out = "race.md" }}]
"""


@pytest.mark.slow
def test_two_hosts_merge_export_and_rebuild(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "study.toml", EXPERIMENT)
    for host in ("laptop", "server"):
        monkeypatch.setattr(bench, "this_host", partial(Host, host, {"cpu": f"that of a {host}"}))
        run("run study.toml --out", host)
    run("merge laptop server --out all")
    merged = read_results("all")
    assert (len(merged.trials), merged.trials["host"].n_unique()) == (32, 2)

    run("export study.toml --out instances")
    write(tmp_path, "referee.toml", f'{SOLVERS}files = "instances/*"\nmin_seconds = 0')
    run("run referee.toml --out again")
    found = compare(merged, read_results("again"))
    assert (found.ratios["pairs"].sum(), found.unmatched, len(found.changes)) == (16, 0, 0)
    assert set(found.quality["verdict"]) == {"same"}

    def paper():
        return {file.name: file.read_bytes() for file in (tmp_path / "all/paper").iterdir()}

    first = paper()
    assert first.keys() == {"centers.pdf", "race.md"}
    assert all(host.encode() in first["race.md"] for host in merged.manifest["hardware"])
    shutil.rmtree("all/paper")
    (tmp_path / "study.toml").unlink()
    run("report all")
    assert paper() == first
