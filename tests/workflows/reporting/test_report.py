"""The report of a paraboloid that silts up, whose volumes are known: half its area times its depth."""

import re
import zipfile
from dataclasses import replace

import docx
import numpy as np
import pytest
import shapely
from python_calamine import CalamineWorkbook

from reservoir_gis.cartography.drawing.images import blank_image
from reservoir_gis.cartography.report.figures import map_view
from reservoir_gis.cartography.report.writing import write_report
from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.boundary import Waterline
from reservoir_gis.model.checks import MapStandard
from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.project import Project
from reservoir_gis.model.ranges import Monument, RangeNetwork
from reservoir_gis.model.reservoir import Coordinates, Design
from reservoir_gis.model.sediment import CapacityTable
from reservoir_gis.model.survey import SurveyKind
from reservoir_gis.project.file import save_project
from reservoir_gis.support.findings import warnings_in
from reservoir_gis.workflows.reporting.chapters.sections import MOST_SURVEY_LINES, printed_lines, silt_along
from reservoir_gis.workflows.reporting.document import Point, Profile, Unprinted
from reservoir_gis.workflows.reporting.report import chapters_of, optional_chapters, report_of
from reservoir_gis.workflows.reporting.study import report_findings
from reservoir_gis.workflows.storage.lookup import lookup_table
from reservoir_gis.workflows.storage.sections import SectionLine, section_lines
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date
from tests.helpers import CENTRE, RADIUS, pdf_text, silting_bowl, word_text

AREA = np.pi * RADIUS**2
ONLY_CONCLUSIONS = tuple(optional_chapters())


@pytest.fixture(scope="module")
def scope():
    return bring_up_to_date(silting_bowl(), Purpose.REPORT)


def with_particulars(scope, **changes):
    return scope.with_reservoir(particulars=replace(scope.reservoir.particulars, **changes))


def conclusions(scope):
    scope = with_particulars(scope, left_out=ONLY_CONCLUSIONS)
    blocks = chapters_of(Project.of(scope), scope)[0].blocks
    return {block.subject: block.text for block in blocks if isinstance(block, Point)}


def chapter(scope, key, **display):
    scope = with_particulars(scope, left_out=tuple({*ONLY_CONCLUSIONS} - {key}))
    return chapters_of(Project.of(scope).with_display(**display), scope)[1].blocks


def first_number(text, after):
    return float(re.search(rf"{after} (-?[\d.,]*\d)", text)[1].replace(",", ""))


def test_the_conclusions_are_those_of_the_mathematics(scope):
    said = conclusions(scope.with_reservoir(design=Design(opened=2000, gross=AREA * 11)))
    assert first_number(said["Capacity"], "holds") == pytest.approx(AREA * 9 / 1e6, rel=0.02)
    assert first_number(said["Capacity"], "storage, and") == pytest.approx(AREA * 6**2 / 36, rel=0.05)
    assert first_number(said["Against the design"], "capacity is") == pytest.approx(100 * 9 / 11, abs=1.5)
    assert first_number(said["Against the design"], ", or") == pytest.approx(AREA * 2 / 20, rel=0.06)
    assert first_number(said["Between the surveys"], "silt took") == pytest.approx(AREA, rel=0.03)
    assert first_number(said["Between the surveys"], "a year is") == pytest.approx(AREA / 10, rel=0.03)
    assert first_number(said["Where the silt lies"], "About") == pytest.approx(60, abs=2)
    assert first_number(said["Where the silt lies"], "rose by") == pytest.approx(1, abs=0.1)
    assert first_number(said["The intake"], "it is full") == pytest.approx(10 * 1 / 0.6, abs=1)


def test_of_two_estimates_the_sooner_is_the_year_to_plan_for(scope):
    said = conclusions(scope)["The intake"]
    both = 2020 + first_number(said, "it is full"), first_number(said, "estimated as")
    assert said.startswith("Plan for") and first_number(said, "by about") == min(both)


def test_a_narrow_pit_is_a_doubt_and_its_rows_stay_in_the_workbook(scope):
    bed = scope.survey.bed
    z = bed.surface.z.copy()
    z.flat[np.nanargmin(z)] -= 15
    pitted = scope.with_survey(bed=replace(bed, surface=replace(bed.surface, z=z)))
    assert ["narrow-pit" in {f.key for f in report_findings(each, MapStandard())} for each in (scope, pitted)] == [
        False,
        True,
    ]
    *_, whole, printed = chapter(pitted, "lookup")
    assert len(whole.table) >= len(printed) + 150 and printed.columns[0].values[0] < -17


def test_only_a_wide_lake_is_turned_to_lie_along_the_page():
    square, wide, tall = (map_view((0, 0, *size)) for size in ((3000, 3000), (3000, 1000), (1000, 3000)))
    assert square.width == tall.width < wide.width and wide.scale < square.scale / 1.2


def test_a_change_within_its_error_is_not_called_a_loss(scope):
    said = conclusions(scope.with_reservoir(comparison=replace(scope.reservoir.comparison, error_of_mean=2.0)))
    assert "no loss can be shown" in said["Between the surveys"] and "Where the silt lies" not in said


def test_surveys_that_cannot_be_compared_are_reported_without_their_comparison():
    scope = silting_bowl()
    earlier = scope.reservoir.surveys[0]
    elsewhere = replace(earlier, soundings=replace(earlier.soundings, xy=earlier.soundings.xy + 10 * RADIUS))
    said = conclusions(bring_up_to_date(scope.replacing(elsewhere), Purpose.REPORT))
    assert "cannot be compared" in said["Between the surveys"]
    assert first_number(said["Capacity"], "holds") == pytest.approx(AREA * 9 / 1e6, rel=0.02)


def test_the_doubts_of_the_datum_the_forecast_and_a_table_are_open(scope):
    def keys(scope):
        return {each.key for each in warnings_in(report_findings(scope, MapStandard()))}

    assert {"no-vertical-datum", "steady-supply"} <= keys(scope)
    assert "no-vertical-datum" not in keys(scope.with_reservoir(coordinates=Coordinates(datum="mean sea level")))
    for depth, doubted in ((18, False), (24, True)):
        table = CapacityTable(2020, np.array([-depth, 0.0]), np.array([0, AREA * depth / 2]))
        assert ("table-disagrees" in keys(scope.with_reservoir(capacity_tables=(table,)))) == doubted


def test_values_that_are_no_bed_get_no_volume():
    scope = silting_bowl()
    rain = replace(scope.survey, kind=SurveyKind.VALUES, quantity="Rain (mm)", waterline=Waterline())
    scope = bring_up_to_date(scope.with_reservoir(surveys=(rain,)), Purpose.REPORT)
    report = report_of(Project.of(scope), scope)
    texts = [str(block) for each in report.chapters for block in each.blocks if isinstance(block, str | Point)]
    assert "Rain (mm) runs from" in texts[0] and not any("m³" in text for text in texts)


def test_the_lookup_table_has_a_cell_for_each_centimetre():
    table = lookup_table(Storage(np.array([-0.25]), np.ones(1), 10.0), 0.13)
    cells = np.array([column.values for column in table.columns[1:]], float).T
    assert table.columns[0].values.tolist() == [-0.3, -0.2, -0.1, 0.0, 0.1] and table.columns[4].name == "+0.03"
    assert cells.ravel()[:44] == pytest.approx(np.maximum(np.arange(44) - 5, 0)) and np.isnan(cells[-1, 4:]).all()


def test_the_capacity_table_has_the_chosen_step_and_a_very_long_one_stays_in_the_workbook(scope):
    assert np.diff(chapter(scope, "capacity", capacity_step=0.25)[-1].columns[0].values) == pytest.approx(0.25)
    assert isinstance(chapter(scope, "capacity", capacity_step=0.01)[-1], Unprinted)


def test_every_line_has_both_years_and_the_area_between_two_parabolas(scope):
    across = shapely.LineString(CENTRE + np.array([(25, -RADIUS), (25, RADIUS)]))
    assert silt_along(scope, across).net == pytest.approx(2 / 3 * 2 * 2 * RADIUS, rel=0.02)
    profiles = [block for block in chapter(scope, "sections") if isinstance(block, Profile)]
    assert not any(isinstance(each, Profile) for each in report_of(Project.of(scope), scope).figures)
    assert len(profiles) == 1 + len(section_lines(scope.reservoir, scope.survey)) > 15
    assert all({"2010", "2020", "Deposit"} <= {series.name for series in each.chart.series} for each in profiles)


def test_hundreds_of_survey_lines_are_sampled_but_no_range_is_left_out():
    kinds = ["range"] * 60 + ["survey"] * 500
    lines = [
        SectionLine(kind, n, str(n), shapely.LineString([(n, 0), (n, 300 if n % 2 else 5)]))
        for n, kind in enumerate(kinds)
    ]
    shown = printed_lines(lines)
    assert shown[:60] == lines[:60] and [each.line.length for each in shown[60:]] == [300] * MOST_SURVEY_LINES


def test_the_contents_name_the_right_pages_and_what_is_missing_is_not_stated(scope, tmp_path):
    path = write_report(Project.of(with_particulars(scope, left_out=("maps", "sections"))), tmp_path / "a.pdf")[0]
    whole = pdf_text(path, "-layout")
    count = int(re.search(r"Page 2 of (\d+)", whole)[1])
    assert f"Page {count} of {count}" in whole and "Client not stated" in whole and "Depth map" not in whole
    for title in ("1. Conclusions", "Appendix B. Lookup table for operators", "Figure 2. Area curve"):
        page = re.search(rf"{title} (\d+)", whole)[1]
        assert title in pdf_text(path, "-layout", "-f", page, "-l", page)


def test_the_word_file_has_real_headings_captions_and_tables(scope, tmp_path):
    scope = with_particulars(scope, left_out=("maps", "sections"))
    report, document = (
        report_of(Project.of(scope), scope),
        docx.Document(write_report(Project.of(scope), tmp_path / "a.docx")[0]),
    )
    styled = [(each.style.name, each.text) for each in document.paragraphs]
    assert [text for style, text in styled if style.startswith("Heading")] == list(report.headings.values())
    assert {text for style, text in styled if style == "Caption"} == {
        *map(report.caption, report.tables + report.figures)
    }
    assert len(document.tables) == len(report.tables) + 2 and len(document.inline_shapes) == len(report.figures)


@pytest.mark.parametrize("ending", [".pdf", ".docx"])
def test_the_user_s_text_stays_text(scope, tmp_path, ending):
    texts = {
        "client": "<b>A</b> & </w:t>",
        "contract": "=HYPERLINK(1)",
        "surveyor": "{page} %s",
        "equipment": "ab " * 3000,
    }
    signing = tuple(Signatory("<i>Role", f"N\x00{n}", "x" * 400) for n in range(5))
    scope = with_particulars(
        scope,
        **texts,
        benchmark="B\x07M\ud800\n1",
        signatories=signing,
        left_out=tuple({*ONLY_CONCLUSIONS} - {"monuments"}),
    )
    scope = scope.with_reservoir(network=RangeNetwork((Monument("=A1\x1b+<x>"),)))
    path, workbook = write_report(Project.of(scope), tmp_path / f"a{ending}")
    text = pdf_text(path, "-raw") if ending == ".pdf" else word_text(path)
    assert all(each in text for each in (*list(texts.values())[:3], "B M 1", "<i>Role", "N 4", "=A1 +<x>"))
    assert text.split().count("ab") == 3000
    rows = dict(CalamineWorkbook.from_path(workbook).get_sheet_by_name("Survey").to_python())
    assert (rows["Client"], rows["Contract"]) == (texts["client"], texts["contract"])
    with zipfile.ZipFile(workbook) as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


def test_the_command_line_sets_the_particulars_and_writes_word(cli, scope, tmp_path):
    save_project(Project.of(scope), file := tmp_path / "a.rgis")
    blank_image(2000, 500, "#ff0000").save(str(tmp_path / "logo.jpg"))
    options = "--client", "Dinas", "--signatory", "Checked by; A, S.T.; Head", "--logo", tmp_path / "logo.jpg"
    cli("project", "particulars", file, *options, "--leave-out", ",".join(ONLY_CONCLUSIONS))
    assert cli("project", "particulars", file, "--contract", "7/X")["client"] == "Dinas"
    wrote = cli("report", file, "--out", tmp_path / "a.docx")
    assert any("vertical datum" in each for each in wrote["warnings"]) and wrote["files"][1].endswith("a.xlsx")
    assert all(each in word_text(tmp_path / "a.docx") for each in ("Dinas", "7/X", "Checked by", "A, S.T."))
    assert len(docx.Document(tmp_path / "a.docx").inline_shapes) == 1
    for option, value, words in (
        ("--leave-out", "conclusions", "any of"),
        ("--signatory", "A", "role; name"),
        ("--logo", file, "logo"),
    ):
        assert words in cli("project", "particulars", file, option, value, fails=True)
