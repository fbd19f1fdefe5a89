"""One Wend tool as a Processing algorithm."""

import json
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import Qt

from .fields import fields_for, key_of, values_of
from .program import argument, running

ADVANCED = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced


class WendAlgorithm(core.QgsProcessingAlgorithm):
    def __init__(self, program: str, tool: dict[str, Any]) -> None:
        super().__init__()
        self.program = program
        self.tool = tool

    def createInstance(self) -> "WendAlgorithm":
        return WendAlgorithm(self.program, self.tool)

    def name(self) -> str:
        return str(self.tool["name"])

    def displayName(self) -> str:
        return self.name().capitalize()

    def shortHelpString(self) -> str:
        return f"{self.tool['purpose']}.\n\nOn the command line:\n{self.tool['example']}"

    def initAlgorithm(self, config: object = None) -> None:
        for option in self.tool["options"]:
            for field in fields_for(option):
                if option.get("group") and not field.isDestination():
                    field.setFlags(field.flags() | ADVANCED)
                self.addParameter(field)
        self.addOutput(core.QgsProcessingOutputString("SUMMARY", "Summary, as JSON"))

    def processAlgorithm(self, parameters: dict[str, Any], context: core.QgsProcessingContext,
                         feedback: core.QgsProcessingFeedback) -> dict[str, str]:
        command = [self.program, self.name(), "--json", "--progress", "--overwrite"]
        results = {}
        for option in self.tool["options"]:
            for value in values_of(option, self, parameters, context, feedback):
                if option["kind"].startswith("new-"):
                    results[key_of(option)] = value
                if option["kind"] == "flag" or value != option["default"]:
                    command.append(argument(option, value))
        feedback.pushCommandInfo(" ".join(command))
        summary = run(command, feedback)
        if feedback.isCanceled():
            return {}
        feedback.pushInfo(json.dumps(json.loads(summary), indent=1, ensure_ascii=False))
        self.load_every_layer(dict(results), context)
        return results | {"SUMMARY": summary}

    def load_every_layer(self, results: dict[str, str], context: core.QgsProcessingContext) -> None:
        """Left alone, QGIS would open only one layer of a GeoPackage."""
        wanted = context.layersToLoadOnCompletion()
        if self.name() == "study" and context.project() is not None:
            for name in ("terrain.tif", "network.gpkg"):
                results[name] = f"{results['OUTPUT']}/{name}"
                wanted[results[name]] = context.LayerDetails(name, context.project(), "OUTPUT")
        for path in [p for p in results.values() if p in wanted and p.endswith(".gpkg")]:
            details = wanted.pop(path)
            for part in core.QgsProviderRegistry.instance().querySublayers(path):
                if part.name() not in ("layer_styles", "area", "junctions"):
                    wanted[f"{path}|layername={part.name()}"] = context.LayerDetails(
                        part.name(), details.project, details.outputName)
        context.setLayersToLoadOnCompletion(wanted)


def run(command: list[str], feedback: core.QgsProcessingFeedback) -> str:
    """Runs a tool, passing on its progress and messages, and returns its standard output."""
    messages = []
    with running(command) as tool:
        # Directly, from the thread that cancels, since this one waits for the tool.
        connection = feedback.canceled.connect(tool.process.terminate,
                                               type=Qt.ConnectionType.DirectConnection)
        if feedback.isCanceled():
            tool.process.terminate()
        for message in tool.messages(feedback.setProgress):
            messages.append(message)
            feedback.pushInfo(message)
        feedback.canceled.disconnect(connection)
    if tool.process.returncode != 0 and not feedback.isCanceled():
        raise core.QgsProcessingException("\n".join(messages))
    return tool.output
