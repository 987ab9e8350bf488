import pytest

from spancores.memory import cgroup_limits

V1 = "memory/{}memory.limit_in_bytes"


@pytest.mark.parametrize(
    ("groups", "files", "limits"),
    [
        ("0::/", {"memory.max": "2000\n"}, [2000]),
        ("0::/job/step", {"job/step/memory.max": "max\n", "job/memory.max": "3000\n"}, [3000]),
        ("5:cpu:/other\n4:memory:/docker/id\n0::/", {V1.format(""): "4000\n"}, [4000]),
        ("4:memory:/job", {V1.format("job/"): "10", V1.format("other/"): "5"}, [10]),
        (None, {}, []),
    ],
)
def test_the_limits_of_a_container_or_a_batch_job_are_found(tmp_path, groups, files, limits):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert list(cgroup_limits(tmp_path)) == limits
