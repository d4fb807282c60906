import json
import subprocess
import sys

import pytest

from rotascope.cli.main import main


@pytest.fixture
def convert(capsys):
    def run(text, flags):
        assert main(["convert", text, *flags.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("text", "flags", "values"),
    [
        ("90 0 0", "--from intrinsic-zyx --to matrix", [0, -1, 0, 1, 0, 0, 0, 0, 1]),
        ("-1,0,0,1", "--from quat-xyzw --to axis-angle", [-1, 0, 0, 90]),
        ("-pi/2,0,0", "--from kuka --from-unit deg --to blender", [0, 0, -90]),
        ("0 0 90", "--from ros --from-unit deg --to rotvec", [0, 0, 1.5707963]),
        ("0 0 1", "--from gibbs --to rotvec --to-unit deg", [0, 0, 90]),
        ("10 20 30", "--from unity --to ros --to-unit deg --change-axes", [-30, 10, -20]),
        ("0 1 0 1", "--from unity --to ros --to-unit deg --change-axes", [0, 0, -90]),
        ("P=10 Y=20 R=30", "--to ros --to-unit deg --change-axes", [30, -10, -20]),
    ],
)
def test_converts(convert, text, flags, values):
    assert convert(text, flags)["values"] == pytest.approx(values, abs=1e-7)


def test_notes_tell_of_axes_repairs_and_lock(convert):
    assert "--change-axes" in convert("10 20 30", "--from unity --to ros")["notes"][0]
    assert "Gimbal lock" in convert("10 90 30", "--from kuka --to fanuc")["notes"][0]
    assert convert("10 20 30", "--from kuka --to fanuc")["notes"] == []
    result = convert("0 0 0 -2", "--from quat-xyzw --to mrp")
    assert result["quat_wxyz"] == [-1, 0, 0, 0]
    assert "normalised" in result["notes"][0]


def test_plain_output_is_only_the_numbers(capsys):
    assert main(["convert", "w=1 x=0 y=0 z=1", "--to", "matrix"]) == 0
    out, err = capsys.readouterr()
    assert out == "0 -1 0\n1 0 0\n0 0 1\n"
    assert "normalised" in err


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("1 0 0 0", "--to matrix", "--from"),
        ("1 0 0 180", "--from axis-angle --to gibbs", "infinite"),
        ("1 2 3", "--from ros --to euler", "unknown form"),
        ("1 2 3", "--from ros --to kuka --change-axes", "does not fix"),
        ("1 2 3", "--from ros --to ros --to-unit turns", "--to-unit"),
    ],
)
def test_bad_input_is_one_line_and_status_2(capsys, text, flags, cause):
    assert main(["convert", text, *flags.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_convert_and_identify_import_nothing_heavy():
    script = """
import sys
from rotascope.cli.main import main
assert main(["convert", "1 2 3", "--from", "ros", "--to", "kuka"]) == 0
assert main(["identify", "--known", "ros", "--pair", "1 2 3", "1 2 3"]) == 0
assert not {"PySide6", "OpenGL", "msgspec", "scipy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
