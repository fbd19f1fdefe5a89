"""Asks the wend program for its tools and their options."""

import shutil

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsMessageLog, QgsProcessingProvider

from .algorithm import WendAlgorithm
from .program import describe, tool_names

PROGRAM = "WEND_PROGRAM"


class WendProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "wend"

    def name(self) -> str:
        return "Wend"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(self.name(), PROGRAM, "The wend program", "wend"))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PROGRAM)

    def loadAlgorithms(self) -> None:
        program = shutil.which(ProcessingConfig.getSetting(PROGRAM) or "wend")
        if program is None:
            QgsMessageLog.logMessage("wend is not on PATH; name it in Processing's options", "Wend")
            return
        for tool in tool_names(program):
            self.addAlgorithm(WendAlgorithm(program, describe(program, tool)))

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif"]

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """QGIS 4 asks this in place of the method above."""
        return [("GTiff", "tif")]

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return ["gpkg", "geojson", "fgb", "shp"]

    def supportsNonFileBasedOutput(self) -> bool:
        return False
