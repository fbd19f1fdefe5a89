"""The QGIS plugin: it adds the Processing provider, and the main chain as a model."""

import os
from typing import Optional

from qgis.core import QgsApplication

from .model import FILE_NAME, main_chain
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
        self.offer_model()

    def offer_model(self) -> None:
        """Among the user's own models. One that is there may have been changed, and stays."""
        from processing.modeler.ModelerUtils import ModelerUtils
        path = os.path.join(ModelerUtils.modelsFolders()[0], FILE_NAME)
        if self.provider is None or not self.provider.algorithms() or os.path.exists(path):
            return
        main_chain().toFile(path)
        if models := QgsApplication.processingRegistry().providerById("model"):
            models.refreshAlgorithms()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None


def classFactory(iface: object) -> WendPlugin:
    return WendPlugin()
