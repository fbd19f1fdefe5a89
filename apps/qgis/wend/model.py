"""The main chain as a model, which the user can run as it is or change in the modeller."""

from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QPointF

Source = core.QgsProcessingModelChildParameterSource
FILE_NAME = "wend_main_chain.model3"

# Each step's tool, where its inputs come from, and the name of any output. An input comes from the
# model's own in upper case, and from an earlier step in lower case.
STEPS = [("terrain", {"DEM": "DEM", "CELL_SIZE": "CELL_SIZE"}, "Terrain"),
         ("towns", {"INPUT": "PLACES", "TERRAIN": "terrain"}, ""),
         ("network", {"TERRAIN": "terrain", "TOWNS": "towns"}, "Network"),
         ("score", {"NETWORK": "network", "REFERENCE": "REAL_ROADS", "TOLERANCE": "TOLERANCE"},
          "Score")]


def inputs() -> list[Any]:
    number = core.QgsProcessingParameterNumber
    return [core.QgsProcessingParameterRasterLayer("DEM", "DEM"),
            number("CELL_SIZE", "Cell size (m)", number.Type.Double, optional=True),
            core.QgsProcessingParameterFile("PLACES", "Places or population"),
            core.QgsProcessingParameterFile("REAL_ROADS", "Real roads"),
            number("TOLERANCE", "Tolerance (m)", number.Type.Double, 250)]


def main_chain() -> core.QgsProcessingModelAlgorithm:
    model = core.QgsProcessingModelAlgorithm("From a DEM to a scored network", "Wend")
    for column, field in enumerate(inputs()):
        box = core.QgsProcessingModelParameter(field.name())
        box.setPosition(QPointF(120 + 220 * column, 40))
        model.addModelParameter(field, box)
    for row, (tool, sources, title) in enumerate(STEPS):
        step = core.QgsProcessingModelChildAlgorithm(f"wend:{tool}")
        step.setChildId(tool)
        step.setDescription(step.algorithm().displayName())
        step.setPosition(QPointF(230 + 220 * row, 150 + 110 * row))
        for key, source in sources.items():
            step.addParameterSources(key, [Source.fromModelParameter(source) if source.isupper()
                                           else Source.fromChildOutput(source, "OUTPUT")])
        output = core.QgsProcessingModelOutput(title, title)
        output.setChildId(tool)
        output.setChildOutputName("OUTPUT")
        output.setPosition(step.position() + QPointF(260, 30))
        step.setModelOutputs({title: output} if title else {})
        model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    return model
