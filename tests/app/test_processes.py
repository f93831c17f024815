import json
import resource

from app import processes


def test_a_limit_that_the_system_refuses_is_one_warning(monkeypatch, capsys):
    def refuse(*_):
        raise ValueError("not allowed to raise maximum limit")

    monkeypatch.setattr(resource, "setrlimit", refuse)
    monkeypatch.setattr(processes, "_REFUSED", set())
    for _ in range(2):
        processes.limit_memory("RLIMIT_DATA", 2**30)
    assert json.loads(capsys.readouterr().err)["level"] == "warning"
