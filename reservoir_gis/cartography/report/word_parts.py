"""The parts of a Word file that python-docx does not offer, or makes too slowly: fields, bookmarks and long tables.

Each is WordprocessingML as text. Whatever the user wrote passes through `run`, which escapes it.
"""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from reservoir_gis.cartography.report.style import HEAD_FILL, RULE, WIDTH, cell_style, column_widths
from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.table import Table
from reservoir_gis.workflows.reporting.document import cell_texts, is_worded
from reservoir_gis.workflows.reporting.particulars import signature_lines

TWIPS = 15  # to a pixel
TABLE_STYLE = "ReportTable"
CELL_STYLES = {11: "Cell", 9: "SmallCell"}
TAB = "<w:r><w:tab/></w:r>"
KEEP_WITH_NEXT = "<w:keepNext/>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def run(text: str, bold: bool = False) -> str:
    # Only where it is needed: lxml moves a table with thousands of these attributes very slowly.
    spaces = ' xml:space="preserve"' if text != " ".join(text.split()) else ""
    look = "<w:rPr><w:b/></w:rPr>" if bold else ""
    return f"<w:r>{look}<w:t{spaces}>{escape(text)}</w:t></w:r>"


def paragraph(content: str, style: str = "Normal", options: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{options}</w:pPr>{content}</w:p>'


def field_start(code: str) -> str:
    begin, separate = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate"))
    return f'{begin}<w:r><w:instrText xml:space="preserve"> {escape(code)} </w:instrText></w:r>{separate}'


def field(code: str, shown: str = "") -> str:
    """`shown` stands until Word works the field out."""
    return field_start(code) + run(shown) + FIELD_END


def bookmark(place: int, content: str) -> str:
    return f'<w:bookmarkStart w:id="{place}" w:name="_Toc{place:06}"/>{content}<w:bookmarkEnd w:id="{place}"/>'


def contents_entry(place: int, text: str) -> str:
    """A link to a bookmark, and the number of its page."""
    mark = f"_Toc{place:06}"
    return f'<w:hyperlink w:anchor="{mark}">{run(text)}{TAB}{field(f"PAGEREF {mark}")}</w:hyperlink>'


def grid(rows: list[list[str]], widths: Iterable[float], style: str = "", pad: int = 0, head: bool = False) -> str:
    """A table of cells that are paragraphs already. With a `head`, the first row is repeated on every page."""
    twips = [round(TWIPS * width) for width in widths]
    margins = "".join(f'<w:{side} w:w="{TWIPS * pad}" w:type="dxa"/>' for side in ("left", "right"))
    named_style = f'<w:tblStyle w:val="{style}"/>' if style else ""
    parts = [
        f"<w:tbl><w:tblPr>{named_style}",
        f'<w:tblW w:w="{sum(twips)}" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>',
        "</w:tblPr><w:tblGrid>" + "".join(f'<w:gridCol w:w="{width}"/>' for width in twips) + "</w:tblGrid>",
    ]
    for place, cells in enumerate(rows):
        is_head = head and place == 0
        fill = f'<w:shd w:val="clear" w:color="auto" w:fill="{HEAD_FILL[1:]}"/>' if is_head else ""
        repeated = "<w:tblHeader/>" if is_head else ""
        whole = "<w:cantSplit/>" if max(map(len, cells)) < 2000 else ""  # a very tall row has to break across pages
        parts.append(f"<w:tr><w:trPr>{whole}{repeated}</w:trPr>")
        parts += [
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{fill}</w:tcPr>{cell}</w:tc>'
            for cell, width in zip(cells, twips)
        ]
        parts.append("</w:tr>")
    return "".join(parts) + "</w:tbl>"


def table_part(table: Table) -> str:
    """A short table stays on one page, and a long one keeps its first rows with its heading."""
    texts = cell_texts(table)
    size, pad = cell_style(table)
    sides = ["" if is_worded(column) else '<w:jc w:val="right"/>' for column in table.columns]
    is_short = len(table) <= 16 and sum(len(text) for row in texts for text in row) < 1200
    kept_rows = len(table) if is_short else 2
    rows = []
    for place, row in enumerate(texts):
        keep = KEEP_WITH_NEXT if place < kept_rows else ""
        runs = [run(text, bold=place == 0) for text in row]
        rows.append([paragraph(each, CELL_STYLES[size], keep + side) for each, side in zip(runs, sides)])
    return grid(rows, column_widths(table, texts), TABLE_STYLE, pad, head=True)


def table_style() -> str:
    lines = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="{RULE[1:]}"/>' for side in ("bottom", "insideH"))
    return (
        f'<w:style w:type="table" w:customStyle="1" w:styleId="{TABLE_STYLE}"><w:name w:val="Report Table"/>'
        f'<w:basedOn w:val="TableNormal"/><w:tblPr><w:tblBorders>{lines}</w:tblBorders></w:tblPr></w:style>'
    )


def signature_part(row: tuple[Signatory, ...], across: int) -> str:
    line = '<w:pBdr><w:top w:val="single" w:sz="4" w:space="2" w:color="000000"/></w:pBdr>'
    above = '<w:keepNext/><w:spacing w:before="240" w:after="1200"/>'
    close = '<w:spacing w:after="0"/>'
    roles = [paragraph(run(each.role, True), options=above) for each in row]
    under = []
    for signatory in row:
        cell = ""
        for place, text in enumerate(filter(None, signature_lines(signatory))):
            border = line if place == 0 else ""
            cell += paragraph(run(text), options=border + close + '<w:ind w:right="360"/>')
        under.append(cell)
    return grid([roles, under], [WIDTH / across] * len(row))
