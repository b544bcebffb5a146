import pytest

from graders.assignment.model import Assignment
from graders.course.entries import Student
from graders.course.gradebooks import read_gradebook
from graders.course.imports import import_tables
from graders.course.outcomes import ClassResults, Row
from instances import InputError

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (5),Lab (6),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,3.00,10.00,(read only)
"Right, Ève",1,007,right@example.edu,A,1.00,,33
"Name, Same",2,008,same1,A,2.00,,66
"Name, Same",3,009,same2,B,,4.00,0
"Excused, Is",4,010,excused,B,,EX,0
"Absent, Is",5,011,absent,B,,,0
"""
WORKSHEET = """\
Identifier,Full name,Email address,Status,Group,Grade,Maximum Grade,Last modified (grade),\
Feedback comments
Participant 1,First Member,first@example.edu,Submitted,Team A,,100.00,-,
Participant 2,Second Member,second@example.edu,Submitted,Team A,,100.00,-,See me
Participant 3,On Own,own@example.edu,Submitted,,,100.00,-,cspgrade: points were lost on mrv 0.5/10.
"""
HEADERS = [
    "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Zuletzt geändert (Bewertung)",
    "Identifiant,Nom complet,Statut,Note,Note maximale,Dernière modification (note)",
    "ID,氏名,ステータス,評点,最大評点,最終更新日時 (評定)",
]


def imported(tmp_path, layout, scores, text=None, column=None):
    """The tables, what each student is flagged with, and the warnings."""
    results = ClassResults(Assignment("Lab", {"mrv": 10}), layout, [])
    for student, score in scores.items():
        tasks = () if score is None else (score,)
        row = Row(student.name, student, "", score, tasks, False, "", [], "", "")
        results.add(row, None)
    book = None
    if text:
        (tmp_path / "book.csv").write_bytes(text.encode() if isinstance(text, str) else text)
        book = read_gradebook(str(tmp_path / "book.csv"), "Lab", column)
    tables = import_tables(results, book)
    return tables, {r.label: r.review[0] for r in results.rows if r.review}, results.warnings


def test_without_a_gradebook_only_certain_grades_are_imported(tmp_path):
    scores = {Student("a", "1"): 7.5, Student("failed", "2"): None, Student("stray"): 10}
    scores |= {Student("twice", "3"): 1, Student("again", "3"): 2}
    tables, flags, _ = imported(tmp_path, "canvas", scores)
    assert tables == {
        "canvas": [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lab"],
            ["Points Possible", "", "", "", "", 10],
            ["a", "1", "", "", "", 7.5],
        ]
    }
    assert set(flags) == {"stray", "twice", "again"}
    header, line = imported(tmp_path, "moodle", scores)[0]["moodle"]
    assert {"Identifier": "Participant 1", "Grade": 7.5, "Last modified (grade)": "-"}.items() <= (
        dict(zip(header, line)).items()
    )


def test_another_platforms_students_get_no_made_up_ids(tmp_path):
    tables, _, _ = imported(tmp_path, "gradescope", {Student("a", "", "007", "a@example.edu"): 5})
    assert tables["canvas"][2] == ["a", "", "007", "a@example.edu", "", 5]
    assert tables["moodle"][1] == ["a", "007", "a@example.edu", 5]


@pytest.mark.parametrize(
    "text",
    [
        CANVAS,
        CANVAS.encode("utf-16"),
        "\ufeffGrades for the term\r\n\r\n" + CANVAS.replace("\n", "\r\n,,,\r\n"),
        CANVAS.replace(",", ";").replace("; ", ", ").replace("10.00", "10,00"),
        CANVAS.replace("Student,ID", "student, id "),
    ],
)
def test_a_canvas_gradebook_is_filled_in(tmp_path, text):
    scores = {Student("rightève", "1"): 10, Student("namesame", "2"): 2.5}
    scores |= {Student("failed", "3"): None, Student("excusedis", "4"): 1, Student("gone", "9"): 1}
    tables, flags, warnings = imported(tmp_path, "canvas", scores, text)
    header, possible, *lines = tables["canvas"]
    assert header == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Lab (6)"]
    assert possible[0] == "Points Possible"
    assert lines[0] == ["Right, Ève", "1", "007", "right@example.edu", "A", 10]
    assert [line[-1] for line in lines] == [10, 2.5, "4.00", "EX", ""]
    assert set(flags) == {"failed", "excusedis", "gone"}
    assert warnings[0].endswith(": Absent, Is")


def test_folders_are_matched_by_login_number_or_name_but_never_by_guess(tmp_path):
    scores = {Student("Ève Right"): 1, Student("Same Name"): 2, Student("SAME2"): 3}
    scores |= {Student("011"): 5, Student("absent"): 6, Student("2"): 7}
    tables, flags, _ = imported(tmp_path, "folder", scores, CANVAS)
    assert [line[-1] for line in tables["canvas"][2:]] == [1, "", 3, "EX", ""]
    assert "several lines match" in flags["Same Name"] and "no line matches" in flags["2"]
    assert "replaces the grade 4.00" in flags["SAME2"] and "others match" in flags["011"]


def test_a_worksheet_is_scaled_and_a_groups_grade_goes_to_its_members(tmp_path):
    scores = {Student("Team A", "3"): 7.5, Student("On Own", "7"): 1}
    tables, flags, warnings = imported(tmp_path, "moodle", scores, WORKSHEET)
    assert [(line[5], line[8]) for line in tables["moodle"][1:3]] == [
        (75, "cspgrade: points were lost on mrv 7.5/10."),
        (75, "See me"),
    ]
    assert tables["moodle"][3][5] == "" and set(flags) == {"On Own"}
    assert "scaled" in warnings[0]
    tables, _, _ = imported(tmp_path, "moodle", {Student("On Own", "3"): 10}, WORKSHEET)
    assert tables["moodle"][3][5:] == [100, "100.00", "-", "cspgrade: full marks."]


def test_a_group_s_number_is_not_taken_for_a_participant_s(tmp_path):
    scores = {Student("Team B", "3"): 1, Student("Participant", "1"): 2}
    tables, flags, _ = imported(tmp_path, "moodle", scores, WORKSHEET)
    assert [line[5] for line in tables["moodle"][1:]] == [20, "", ""] and set(flags) == {"Team B"}


@pytest.mark.parametrize("header", HEADERS)
def test_a_worksheet_in_another_language(tmp_path, header):
    text = f'{header}\nTeilnehmer/in12,A,ok,,"20,00",-\nTeilnehmer/in1,B,ok,,"20,00",-\n'
    tables, _, _ = imported(tmp_path, "moodle", {Student("A", "12"): 7.5}, text)
    assert tables["moodle"] == [
        header.split(","),
        ["Teilnehmer/in12", "A", "ok", 15, "20,00", "-"],
        ["Teilnehmer/in1", "B", "ok", "", "20,00", "-"],
    ]


@pytest.mark.parametrize(
    "text, column, message",
    [
        (CANVAS.replace("Lab (6)", "Lab 1 (6)"), None, r"--column: Quiz \(5\); Lab 1 \(6\)$"),
        (CANVAS.replace("Quiz", "Lab"), None, "several columns"),
        (CANVAS, "Current Score", "no column"),
        (CANVAS.replace('",1,', '",1E+5,'), None, "not a whole number"),
        (CANVAS.replace(",33", ",33,34"), None, "more cells than the header"),
        (WORKSHEET.replace("Maximum Grade", "Scale"), None, "on a scale"),
        (WORKSHEET.replace("100.00", "n/a", 1), None, "not one number: n/a"),
        (WORKSHEET.replace("comments\n", "comments\n,,,,,pt\n"), None, "just above this row"),
        (WORKSHEET + "Total,,\n", None, "names no participant"),
        ("name,mark,date\na,1,2\n", None, "neither a Canvas gradebook"),
    ],
)
def test_a_doubtful_gradebook_is_refused(tmp_path, text, column, message):
    with pytest.raises(InputError, match=f"book.csv: .*{message}"):
        imported(tmp_path, "folder", {}, text, column)
