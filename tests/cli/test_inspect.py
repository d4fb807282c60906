import json
import subprocess
import sys

import pytest

from rotascope.cli.main import main


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("t,roll,pitch,yaw\n0,0,0,358\n1,0,0,359\n2,0,?,0\n3,0,0,0\n")
    return str(path)


def test_json(log, capsys):
    assert main(["inspect", log, "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    (track,) = report["tracks"]
    assert (track["rows"], track["duration_s"], abs(track["last_wxyz"][0])) == (3, 3, 1)
    assert [(each["kind"], each["line"]) for each in report["findings"]] == [("bad-row", 4), ("angle-wrap", 5)]
    assert any("degrees" in note for note in report["assumptions"])


def test_plain_report(log, capsys):
    assert main(["inspect", log]) == 0
    output = capsys.readouterr().out
    assert "3 rows, 3.000 s" in output
    assert "Line 5, angle-wrap" in output


def test_every_flag_takes_effect(tmp_path, capsys):
    path = tmp_path / "bare.txt"
    path.write_text("0 0 0 5\n90 0 0 7\n")
    flags = ["inspect", str(path), "--json", "--form", "rotvec", "--unit", "deg", "--columns", "2, 1,3", "--invert"]
    for timing, duration in ((["--time-column", "4", "--time-unit", "ms"], 0.002), (["--rate", "8"], 0.125)):
        assert main(flags + timing) == 0
        (track,) = json.loads(capsys.readouterr().out)["tracks"]
        assert track["duration_s"] == duration
        assert track["last_wxyz"] == pytest.approx([0.5**0.5, 0, -(0.5**0.5), 0])


def test_an_undecided_file_names_the_flag(tmp_path, capsys):
    (tmp_path / "bare.txt").write_text("1 0 0 0\n")
    assert main(["inspect", str(tmp_path / "bare.txt")]) == 2
    output = capsys.readouterr()
    assert not output.out
    assert "--form quat-wxyz" in output.err


def test_it_runs_without_qt_on_an_ascii_terminal(log):
    code = (
        "import sys; from rotascope.cli.main import main; sys.stdout.reconfigure(encoding='ascii'); "
        "sys.exit(main(['inspect', sys.argv[1]]) or 'PySide6' in sys.modules)"
    )
    assert b"angle-wrap" in subprocess.run([sys.executable, "-c", code, log], check=True, capture_output=True).stdout
