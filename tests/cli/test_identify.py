import json

from rotascope.cli.main import main


def identify(capsys, *words):
    assert main(["identify", "--known", "ros", *words]) == 0
    return capsys.readouterr().out


def test_reports_the_tools_and_how_to_convert(capsys):
    pair = ("--pair", "-30,20,10", "10° 20° -30°")
    [candidate] = json.loads(identify(capsys, *pair, "--json"))["candidates"]
    assert candidate["presets"] == ["aerospace", "kuka", "abb"]
    assert candidate["error_deg"] < 1e-9
    assert "--from intrinsic-zyx --from-unit deg" in identify(capsys, *pair)


def test_no_fit_is_an_answer_and_not_an_error(capsys):
    result = json.loads(identify(capsys, "--pair", "10 20 30", "1 1 1", "--json"))
    assert result["candidates"] == []
    assert "No convention" in result["message"]


def test_a_long_list_is_cut_short(capsys):
    out = identify(capsys, "--pair", "0 0 0", "0 0 0")
    assert "another pose" in out
    assert out.count("error") == 10


def test_unreadable_text_names_its_pair(capsys):
    assert main(["identify", "--known", "ros", "--pair", "1 2 3", "1 2 3", "--pair", "what", "1 2 3"]) == 2
    assert "pair 2, the unknown values" in capsys.readouterr().err
