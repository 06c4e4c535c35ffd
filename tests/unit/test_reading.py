"""Study files and tables as people really save them, and the messages about faulty ones."""

import codecs

import numpy as np
import pytest
from support import BELT, GEARS, PALLOID, T5, loaded, refusal, solved, toml, write

from gearreport import StudyError, load, solve

TEXT = toml(PALLOID, title="Fräser Ø40, 20°")


def read(folder, data):
    (folder / "study.toml").write_bytes(data.encode() if isinstance(data, str) else data)
    return load("study.toml")


def faults(folder, data):
    with pytest.raises(StudyError) as caught:
        read(folder, data)
    return str(caught.value).split("\n")


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.rstrip(),
    ],
)
def test_encodings_and_line_ends_give_the_same_study(folder, data):
    assert read(folder, data).model_dump() == loaded(PALLOID, title="Fräser Ø40, 20°").model_dump()


def test_a_code_page_is_named_or_its_assumption_is_shown(folder):
    assert "Windows-1252" in solve(read(folder, TEXT.encode("cp1252"))).notes[-1]
    russian = toml(PALLOID, title="Фреза").encode("cp1251")
    assert "line 1 is in an unknown code page" in faults(folder, russian)[0]
    assert read(folder, b"# encoding: cp1251\n" + russian).title == "Фреза"
    assert "line 7 is not UTF-8" in faults(folder, TEXT.encode() + b"# \xff")[0]


@pytest.mark.parametrize(
    ("key", "written", "value"),
    [
        ("pressure_angle", "24°44'", 24 + 44 / 60),
        ("pressure_angle", "20° 30′ 36″", 20.51),
        ("pressure_angle", "0.35 rad", np.degrees(0.35)),
        ("normal_module", "0.2 in", 5.08),
        ("normal_module", '1/8"', 3.175),
        ("normal_module", "2,5 mm", 2.5),
        ("hand", " Left", "left"),
    ],
)
def test_units_and_names(key, written, value):
    assert getattr(loaded(PALLOID, **{key: written}), key) == pytest.approx(value)


def test_all_faults_come_at_once_with_their_lines(folder):
    text = (
        'kind = "gear-pair"\ntitle = "x"\nteeth = 24.5\nmodul = 2\nbacklash = -1\n'
        "[transmission]\nratio = -1\nsin = [nan]\npressure_angle = 20\n"
    )
    assert faults(folder, text) == [
        "study.toml:3: teeth: must be a whole number from 3 to 1000, not 24.5",
        "study.toml:4: modul: unknown key; did you mean `module`?",
        "study.toml:5: backlash: must be from 0 to 100000 mm, not -1",
        "study.toml:8: transmission.sin.0: must be a finite number, not nan",
        "study.toml:9: transmission.pressure_angle: unknown key; it belongs at the top of the"
        " file, above the first [table]",
    ]


def test_a_fault_between_keys_is_not_hidden_by_one_in_another_table(folder):
    text = toml(T5, must_cut=[99], tolerance=-1, hob={"flutes": 0})
    assert [line.split(": ")[1] for line in faults(folder, text)] == [
        "must_cut",
        "tolerance",
        "hob.flutes",
    ]


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("turns = 6,5", "decimals with a point"),
        ("author = “me”", "straight quotes"),
        ("addendum = 0.2 in", "in quotes"),
        ('title = "again"', "given twice"),
    ],
)
def test_faulty_toml_gets_its_cure(folder, line, cure):
    (message,) = faults(folder, toml(PALLOID, turns=None) + line + "\n")
    assert message.startswith("study.toml:6:")
    assert cure in message


@pytest.mark.parametrize("value", [float("nan"), float("inf"), 0, -3, True, "big", [1], 1e99])
def test_impossible_sizes_are_refused_by_name(value):
    assert ": centre_distance: must be" in refusal(BELT, centre_distance=value)


@pytest.mark.parametrize(
    ("base", "keys", "words"),
    [
        (GEARS, {"teeth": 10**6}, "teeth: must be a whole number from 3 to 1000"),
        (GEARS, {"tolerance": 1e-9}, "tolerance: must be from 1e-06"),
        (GEARS, {"transmission": {"ratio": -1, "sin": [0.0] * 65}}, "the limit is 64"),
        (GEARS, {"sweep": {"teeth": list(range(401))}}, "the limit is 400"),
        (GEARS, {"notes": "x" * 1_100_000}, "limit of 1 MB"),
        (T5, {"teeth": [21, 900]}, "limit of 400 counts"),
        (T5, {"format": 2}, "format: must be 1"),
        (T5, {"kind": "hobrange"}, "did you mean `hob-range`?"),
        (T5, {"form": {"standard": "T5", "width": 3}}, "form.width: has no effect"),
        (T5, {"limits": {"dept": {"min": 1}}}, "did you mean `depth`?"),
        (GEARS, {"centre_distance": 50}, "cannot stand beside `module`"),
    ],
)
def test_limits_and_contradictions(base, keys, words):
    assert words in refusal(base, **keys)


INPUTS = np.arange(0, 360, 15)
ROWS = [f"{t},{-t - 10 * np.sin(np.radians(t)):.4f}" for t in INPUTS]
CLEAN = "\n".join(["input,output", *ROWS])
TABLES = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "title and empty rows": "Maße der Kurve\r\n\r\n".encode("cp1252") + CLEAN.encode() + b"\n,\n\n",
    "closing row": CLEAN + "\n360,-360",
    "no header": "\n".join(ROWS),
    "columns swapped": "\n".join(",".join(row.split(",")[::-1]) for row in CLEAN.split("\n")),
    "descending": "\n".join(["Input (deg) , OUTPUT (deg)", *ROWS[::-1]]),
}


def from_table(data):
    return solved(GEARS, {"law.csv": data}, transmission={"table": "law.csv"})


@pytest.mark.parametrize("name", TABLES)
def test_a_table_gives_the_clean_files_result(name):
    assert from_table(TABLES[name]).values == pytest.approx(from_table(CLEAN).values)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace(".", ","), "with decimal commas, separate columns by semicolons"),
        (CLEAN.replace(ROWS[3], "45,"), "line 5: the output must be a number"),
        (CLEAN.replace(ROWS[3], "45,-90"), "turns back after an input of 45°"),
        (CLEAN + "\n15,-3", "repeats the input 15"),
        ("\n".join(ROWS[:12]), "give one whole turn"),
        ("1,2\n" * 30_000, "limit of 20000 rows"),
    ],
    ids=range(6),
)
def test_an_ambiguous_table_names_the_cause(data, words):
    assert words in refusal(GEARS, {"law.csv": data}, transmission={"table": "law.csv"})


@pytest.mark.parametrize("way", ["relative", "absolute", "link"])
def test_a_study_reads_no_file_outside_the_study_folders(folder, way):
    (folder / "law.csv").write_text(CLEAN)
    name = {"relative": "../law.csv", "absolute": str(folder / "law.csv"), "link": "link.csv"}[way]
    study = write("studies/gears.toml", GEARS, transmission={"table": name})
    if way == "link":
        (folder / "studies" / name).symlink_to(folder / "law.csv")
    with pytest.raises(StudyError, match="outside the study folders"):
        load(study)


def test_studies_may_share_a_table_within_their_folder(folder):
    study = write("studies/new/gears.toml", GEARS, transmission={"table": "../law.csv"})
    (folder / "studies" / "law.csv").write_text(CLEAN)
    assert solve(study).verdict == "pass"
