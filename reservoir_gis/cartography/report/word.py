"""The report as a Word file, with real headings, captions and tables, for the user to add to."""

import datetime
import re
from io import BytesIO
from pathlib import Path
from typing import Any

from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.lettering import shortened
from reservoir_gis.cartography.report import word_parts as parts
from reservoir_gis.cartography.report.figures import figure_files
from reservoir_gis.cartography.report.style import BOTTOM, HEADING, PAGE, SIDE, TOP, WIDTH, logo_size, signature_rows
from reservoir_gis.cartography.report.word_parts import paragraph, run
from reservoir_gis.model.table import Table
from reservoir_gis.support.files import replacing
from reservoir_gis.support.language import language
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.document import (
    Block,
    Chapter,
    Heading,
    Illustration,
    Point,
    Profile,
    Report,
    Unprinted,
)

EMU = 9525  # to a pixel
NEW_PAGE = "<w:pageBreakBefore/>"
LOCALES = {"en": "en-GB", "id": "id-ID"}
# For each style: the size of its text, the space before and after it, all in points; and whether it is a heading.
STYLES = {
    "Normal": (10, 0, 7, False),
    "Title": (28, 150, 10, True),
    "Subtitle": (18, 0, 150, False),
    "Heading 1": (14, 14, 6, True),
    "Heading 2": (11.5, 10, 4, True),
    "Front Heading": (14, 12, 6, True),
    "Caption": (9, 4, 4, False),
    "Cell": (8, 1.5, 1.5, False),
    "Small Cell": (6.5, 1, 1, False),
    "toc 1": (9.5, 3, 1, False),
    "toc 2": (9.5, 0, 1, False),
    "table of figures": (9.5, 0, 1, False),
    "Footer": (7.5, 0, 0, False),
}


def _elements(xml: str) -> list[Any]:
    from docx.oxml import parse_xml
    from docx.oxml.ns import nsdecls

    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))


def _set_styles(document: Any) -> None:
    from docx.enum.style import WD_STYLE_TYPE
    from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
    from docx.shared import Pt, RGBColor

    styles = document.styles
    for name, (size, before, after, is_heading) in STYLES.items():
        listed = name.startswith(("toc", "table"))
        style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=listed)
        style.element._remove_rPr()  # the template's own fonts come from a theme, and would win
        font = style.font
        layout = style.paragraph_format
        font.name = "Arial"
        font.size = Pt(size)
        font.bold = is_heading or name in ("Caption", "toc 1")
        font.color.rgb = RGBColor.from_string(HEADING[1:].upper()) if is_heading else None
        layout.space_before = Pt(before)
        layout.space_after = Pt(after)
        layout.keep_with_next = is_heading
        layout.line_spacing = 1.1 if name == "Normal" else 1.0
        if listed or name == "Footer":
            layout.tab_stops.clear_all()
            leader = WD_TAB_LEADER.DOTS if listed else WD_TAB_LEADER.SPACES
            layout.tab_stops.add_tab_stop(round(WIDTH * EMU), WD_TAB_ALIGNMENT.RIGHT, leader)
    styles["toc 2"].paragraph_format.left_indent = Pt(14)
    styles.element.extend(_elements(parts.table_style()))
    for element in styles.element.xpath("w:docDefaults//w:lang"):
        element.set(f"{{{element.nsmap['w']}}}val", LOCALES[language()])


def _set_pages(document: Any, report: Report) -> None:
    (section,) = document.sections
    section.page_width, section.page_height = (round(side * EMU) for side in PAGE)
    section.left_margin = section.right_margin = SIDE * EMU
    section.top_margin = TOP * EMU
    section.bottom_margin = round((PAGE[1] - BOTTOM) * EMU)
    section.header_distance = section.footer_distance = 30 * EMU
    section.different_first_page_header_footer = True
    words = re.split("(PAGE|NUMPAGES)", tr("Page {page} of {pages}", page="PAGE", pages="NUMPAGES"))
    count = "".join(parts.field(word) if place % 2 else run(word) for place, word in enumerate(words))
    title = shortened(report.running_title, WIDTH - 160, 10)
    section.footer.paragraphs[0]._p.extend(_elements(run(title) + parts.TAB + count))


def _set_properties(document: Any, report: Report) -> None:
    about = document.core_properties
    about.title = report.running_title[:255]
    about.comments = ""
    about.author = about.last_modified_by = "Reservoir GIS"
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    # Only Word knows on which page a heading falls, so it is asked to fill in the contents as it opens the file.
    settings = document.settings.element
    (request,) = _elements('<w:updateFields w:val="true"/>')
    settings.insert_element_before(request, "w:hdrShapeDefaults", "w:footnotePr", "w:endnotePr", "w:compat")


class _Writer:
    def __init__(self, document: Any, report: Report) -> None:
        self._document = document
        self._report = report
        self._end = document.element.body.sectPr
        listed = (*report.headings, *report.tables, *report.figures)
        self._marks: dict[object, int] = {each: place for place, each in enumerate(listed, 1)}
        self._pictures: dict[object, Any] = {}

    def _add(self, xml: str) -> None:
        for element in _elements(xml):
            self._end.addprevious(element)

    def _picture(self, data: bytes, width: float, description: str) -> Any:
        holder = self._document.add_paragraph()
        holder.paragraph_format.keep_with_next = True
        holder.paragraph_format.space_after = 0
        holder.paragraph_format.line_spacing = 1.0
        picture = holder.add_run().add_picture(BytesIO(data), width=round(width * EMU))
        picture._inline.docPr.set("descr", description)
        return holder._p

    def draw(self, progress: Progress) -> None:
        """Before any text, since python-docx searches the whole document for each picture that it adds."""
        figures = self._report.illustrations
        for figure, data in zip(figures, figure_files(figures, progress)):
            self._pictures[figure] = self._picture(data, WIDTH, figure.title)

    def cover(self) -> None:
        report = self._report
        logo = QImage.fromData(report.logo)
        if not logo.isNull():
            self._picture(report.logo, logo_size(logo).width(), tr("Logo"))
        self._add(paragraph(run(report.title), "Title") + paragraph(run(report.subject), "Subtitle"))
        for name, text in report.cover.items():
            self._add(paragraph(run(name, True) + "<w:r><w:br/></w:r>" + run(text)))

    def approval(self) -> None:
        self._add(paragraph(run(tr("Approval")), "FrontHeading", NEW_PAGE) + parts.table_part(self._report.facts))
        self._add(paragraph("", "SmallCell") + paragraph(run(self._report.approval)))
        rows = signature_rows(self._report)
        for row in rows:
            self._add(parts.signature_part(row, max(len(rows[0]), 2)) + paragraph("", "SmallCell"))

    def _list(self, title: str, code: str, entries: list[tuple[object, str, str]], options: str = "") -> None:
        """A field that Word can make afresh, filled with (target, text, style) for now."""
        if entries:
            lines = [parts.contents_entry(self._marks[of], text) for of, text, _ in entries]
            # The hint lies inside the field, so it goes once it has been followed.
            hint = paragraph(
                parts.field_start(code) + run(tr("For the page numbers, right-click here and update.")), "Cell"
            )
            lines[-1] += parts.FIELD_END
            self._add(paragraph(run(title), "FrontHeading", options) + hint)
            self._add("".join(paragraph(line, style) for line, (_, _, style) in zip(lines, entries)))

    def contents(self) -> None:
        report = self._report
        headings = [(of, text, "toc1" if isinstance(of, Chapter) else "toc2") for of, text in report.headings.items()]
        self._list(tr("Contents"), r'TOC \o "1-2" \h', [*headings], NEW_PAGE)
        lists = (
            (tr("List of tables"), tr("Table"), report.tables),
            (tr("List of figures"), tr("Figure"), report.figures),
        )
        for title, kind, blocks in lists:
            self._list(title, rf'TOC \h \c "{kind}"', [(of, report.caption(of), "tableoffigures") for of in blocks])

    def heading(self, of: Chapter | Heading) -> None:
        text = parts.bookmark(self._marks[of], run(self._report.headings[of]))
        if isinstance(of, Chapter):
            starts_a_page = of.appendix or of is self._report.chapters[0]
            self._add(paragraph(text, "Heading1", NEW_PAGE if starts_a_page else ""))
        else:
            self._add(paragraph(text, "Heading2"))

    def _caption(self, block: Table | Illustration) -> None:
        if isinstance(block, Profile):
            self._add(paragraph(run(block.title), "Caption"))
            return
        kind, count = self._report.label(block)
        text = run(f"{kind} ") + parts.field(rf"SEQ {kind} \* ARABIC", str(count)) + run(f". {block.title}")
        options = parts.KEEP_WITH_NEXT if isinstance(block, Table) else ""
        self._add(paragraph(parts.bookmark(self._marks[block], text), "Caption", options))

    def block(self, block: Block) -> None:
        if isinstance(block, str):
            self._add(paragraph(run(block)))
        elif isinstance(block, Point):
            self._add(paragraph(run(f"{block.subject}. ", True) + run(block.text)))
        elif isinstance(block, Heading):
            self.heading(block)
        elif isinstance(block, Table):
            self._caption(block)
            self._add(parts.table_part(block) + paragraph("", "SmallCell"))
        elif not isinstance(block, Unprinted):
            self._end.addprevious(self._pictures[block])
            self._caption(block)


def write_word(report: Report, path: Path, progress: Progress = SILENT) -> None:
    """Write the report as a Word file. Word fills in the page numbers of its contents when it is opened."""
    import docx  # only now, since it would slow the start of the window

    document = docx.Document()
    _set_styles(document)
    _set_pages(document, report)
    _set_properties(document, report)
    writer = _Writer(document, report)
    writer.draw(progress.part(0, 0.9))
    writer.cover()
    writer.approval()
    writer.contents()
    for chapter in report.chapters:
        progress.check()
        writer.heading(chapter)
        for block in chapter.blocks:
            writer.block(block)
    with replacing(path) as temporary, temporary.open("wb") as stream:
        document.save(stream)
