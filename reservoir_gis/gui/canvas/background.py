"""Getting the background's tiles for the part of the map on show, once the user has agreed to its server."""

import hashlib

from PySide6.QtCore import QObject, QTimer, Signal

from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.backdrops import TileDrawing
from reservoir_gis.formats.rasters.tile_server import agree_to, is_agreed, tile_host
from reservoir_gis.gui.context import Context
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

REST_MS = 150  # the view stands still for this long before anything is asked for
_AGREED = "tiles/agreed"


def _mark(address: str) -> str:
    """An address may hold a key to the server, so the settings keep only its digest."""
    return f"{_AGREED}/{hashlib.sha256(address.encode(errors='replace')).hexdigest()[:32]}"


def remember_agreement(context: Context, address: str) -> None:
    """On this computer only: a project that is passed on asks again."""
    context.settings.setValue(_mark(address), True)
    agree_to(address)


class Background(QObject):
    arrived = Signal()

    def __init__(self, parent: QObject, context: Context) -> None:
        super().__init__(parent)
        self._context = context
        self._wanted: tuple[list[TileDrawing], View, float] = [], View(), 1.0
        self._told: set[tuple[str, str]] = set()
        self._timer = QTimer(self, singleShot=True, interval=REST_MS)
        self._timer.timeout.connect(self._fetch)
        context.document.replaced.connect(self._told.clear)

    @property
    def settled(self) -> bool:
        return not self._timer.isActive() and not self._context.jobs.running("tiles")

    def want(self, drawings: list[TileDrawing], view: View, zoom: float) -> None:
        if (drawings, view, zoom) != self._wanted:
            self._wanted = drawings, view, zoom
            self._context.jobs.cancel("tiles")
            if drawings:
                self._timer.start()
            else:
                self._timer.stop()
                self._told.clear()  # so that ticking the layer asks again

    def _is_news(self, what: str, address: str) -> bool:
        news = (what, address) not in self._told
        self._told.add((what, address))
        return news

    def _ask(self, address: str) -> None:
        def agree() -> None:
            remember_agreement(self._context, address)
            self._fetch()

        try:
            text = tr(
                "This project has a background from {server}. Fetching it tells that server which place you look at.",
                server=tile_host(address),
            )
        except ReservoirError as error:
            self._context.say(str(error), warning=True)
        else:
            self._context.say(text, {tr("Fetch the background"): agree})

    def _fetch(self) -> None:
        drawings, view, zoom = self._wanted
        for address in (drawing.source.address for drawing in drawings):
            if not is_agreed(address) and self._context.settings.contains(_mark(address)):
                agree_to(address)
            if not is_agreed(address) and self._is_news("asked", address):
                self._ask(address)

        def fetch(progress: Progress) -> list[tuple[int, int]]:
            return [drawing.fetch(view, zoom, progress) for drawing in drawings]

        def show(counts: list[tuple[int, int]]) -> None:
            for drawing, (came, lost) in zip(drawings, counts):
                if lost and not came and self._is_news("silent", drawing.source.address):
                    self._context.say(tr("The background's server sent no tiles. Those fetched earlier are shown."))
            self.arrived.emit()

        self._context.jobs.run("tiles", "", fetch, show)
