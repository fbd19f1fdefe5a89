"""The QGIS plugin: it only adds the Processing provider."""

from typing import Optional

from qgis.core import QgsApplication

from .provider import WendProvider


class WendPlugin:
    def __init__(self) -> None:
        self.provider: Optional[WendProvider] = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = WendProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None


def classFactory(iface: object) -> WendPlugin:
    return WendPlugin()
