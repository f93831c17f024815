"""A full disk, a closed stream or a huge number loses nothing, and never reads as "no"."""

import os
import resource
import shlex
import subprocess

import pytest

from tools.servers import CANON

COMMAND = shlex.join(CANON)


def shell(line, **more):
    arguments = ["bash", "-o", "pipefail", "-c", line.replace("canon", COMMAND)]
    return subprocess.run(arguments, capture_output=True, text=True, **more)


def test_a_write_that_fails_keeps_the_old_file(tmp_path):
    (old := tmp_path / "proof.py").write_text("old")
    small = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))  # noqa: E731
    # The limit would cut short a compiled module too.
    line = "PYTHONDONTWRITEBYTECODE=1 canon read cubes:5 -o proof.py --format kets"
    done = shell(line, cwd=tmp_path, preexec_fn=small)
    assert (done.returncode, old.read_text(), os.listdir(tmp_path)) == (2, "old", ["proof.py"])
    assert "proof.py: File too large" in done.stderr


def test_a_file_keeps_its_mode_and_its_links(tmp_path):
    (path := tmp_path / "a.txt").touch(0o600)
    (tmp_path / "link.txt").symlink_to(path)
    assert shell("canon read tiles -o link.txt", cwd=tmp_path).returncode == 0
    assert ("|0>" in path.read_text(), path.stat().st_mode & 0o777) == (True, 0o600)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no such device")
@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("canon verify tiles 2>/dev/full", 2),
        ("canon verify tiles >/dev/full", 2),
        ("canon verify missing 2>/dev/full", 2),
        ("canon prove tiles | true", 141),
        ("canon verify tiles 2>&1 | true", 2),
        ("canon verify tiles >&-", 2),
        ("canon verify tiles 2>&-", 0),
        ("canon verify - <&-", 2),
        (f"canon switch shifts --offset {'9' * 40}", 0),
    ],
)
def test_trouble_with_a_stream_is_no_no(line, status):
    done = shell(line)
    assert (done.returncode, "Traceback" in done.stderr) == (status, False)
