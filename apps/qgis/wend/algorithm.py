"""One Wend tool as a Processing algorithm."""

import html
import json
import re
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import Qt

from .catalogue import FIGURES, TOOLS, Entry
from .fields import fields_for, key_of, values_of
from .labels import help_of, in_words, with_labels
from .loading import AsInWendsMaps
from .program import argument, running

ADVANCED = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced


class WendAlgorithm(core.QgsProcessingAlgorithm):
    def __init__(self, program: str, tool: dict[str, Any]) -> None:
        super().__init__()
        self.program = program
        self.tool = tool
        self.entry = TOOLS.get(tool["name"], Entry("Other", tool["purpose"], ""))

    def createInstance(self) -> "WendAlgorithm":
        return WendAlgorithm(self.program, self.tool)

    def name(self) -> str:
        return str(self.tool["name"])

    def displayName(self) -> str:
        return self.entry.title

    def group(self) -> str:
        return self.entry.group

    def groupId(self) -> str:
        return re.sub("[^a-z]", "", self.group().lower())

    def tags(self) -> list[str]:
        return [self.name()]

    def shortDescription(self) -> str:
        return f"{self.tool['purpose']}."

    def shortHelpString(self) -> str:
        fields = [html.escape(help_of(self.name(), option))
                  for option in self.tool["options"] if not self.is_folded(option)]
        return "\n".join([html.escape(self.entry.help), *fields, "On the command line: <code>"
                          f"{html.escape(self.tool['example'])}</code>"])

    def is_folded(self, option: dict[str, Any]) -> bool:
        """QGIS shows every output, so the options that stand with one are shown too."""
        return bool(option["group"]) and not any(
            other["group"] == option["group"] and other["kind"].startswith("new-")
            for other in self.tool["options"])

    def initAlgorithm(self, config: object = None) -> None:
        for option in self.tool["options"]:
            for field in fields_for(self.name(), option):
                if self.is_folded(option):
                    field.setFlags(field.flags() | ADVANCED)
                self.addParameter(field)
        self.addOutput(core.QgsProcessingOutputString("SUMMARY", "Summary, as JSON"))
        for key in self.entry.figures.split():
            self.addOutput(core.QgsProcessingOutputNumber(
                self.output_for(key), FIGURES.get(key) or in_words(key)))

    def output_for(self, figure: str) -> str:
        """A figure's key, which must differ from those of the files."""
        field = self.parameterDefinition(figure.upper())
        return figure.upper() + ("_COUNT" if field and field.isDestination() else "")

    def figures_in(self, summary: dict[str, Any]) -> dict[str, Any]:
        figures = (summary.get("scores") or [{}])[0] | summary
        return {self.output_for(key): figures.get(key) for key in self.entry.figures.split()}

    def processAlgorithm(self, parameters: dict[str, Any], context: core.QgsProcessingContext,
                         feedback: core.QgsProcessingFeedback) -> dict[str, Any]:
        command = [self.program, self.name(), "--json", "--progress", "--overwrite"]
        results = {}
        for option in self.tool["options"]:
            for value in values_of(option, self, parameters, context, feedback):
                if option["kind"].startswith("new-"):
                    results[key_of(option)] = value
                if option["kind"] == "flag" or value != option["default"]:
                    command.append(argument(option, value))
        feedback.pushCommandInfo(" ".join(command))
        summary = run(self.name(), command, feedback)
        if feedback.isCanceled():
            return {}
        feedback.pushInfo(json.dumps(json.loads(summary), indent=1, ensure_ascii=False))
        self.load_every_layer(dict(results), context)
        return {**results, **self.figures_in(json.loads(summary)), "SUMMARY": summary}

    def load_every_layer(self, results: dict[str, str], context: core.QgsProcessingContext) -> None:
        """Left alone, QGIS would open only one layer of a GeoPackage."""
        wanted = context.layersToLoadOnCompletion()
        if self.name() == "study" and context.project() is not None:
            for name in ("terrain.tif", "network.gpkg"):
                results[name] = f"{results['OUTPUT']}/{name}"
                wanted[results[name]] = context.LayerDetails(name, context.project(), "OUTPUT")
        if self.name() == "access" and (times := results["OUTPUT"]) in wanted:
            results["layers"] = f"{times.rpartition('.')[0]}_layers.gpkg"
            wanted[results["layers"]] = context.LayerDetails("", wanted[times].project, "OUTPUT")
        for path in [p for p in results.values() if p in wanted and p.endswith(".gpkg")]:
            details = wanted.pop(path)
            for part in core.QgsProviderRegistry.instance().querySublayers(path):
                if part.name() not in ("layer_styles", "area", "junctions"):
                    wanted[f"{path}|layername={part.name()}"] = context.LayerDetails(
                        part.name(), details.project, details.outputName)
        context.setLayersToLoadOnCompletion(wanted)
        for source in wanted:
            if source.split("|layername=")[0] in results.values():
                context.layerToLoadOnCompletionDetails(source).setPostProcessor(AsInWendsMaps())


def run(name: str, command: list[str], feedback: core.QgsProcessingFeedback) -> str:
    """Runs a tool, passing on its progress and messages, and returns its standard output."""
    messages = []
    with running(command) as tool:
        # Directly, from the thread that cancels, since this one waits for the tool.
        connection = feedback.canceled.connect(tool.process.terminate,
                                               type=Qt.ConnectionType.DirectConnection)
        if feedback.isCanceled():
            tool.process.terminate()
        for message in tool.messages(feedback.setProgress):
            if not message.startswith("See wend "):
                messages.append(with_labels(name, message))
                feedback.pushInfo(messages[-1])
        feedback.canceled.disconnect(connection)
    if tool.process.returncode != 0 and not feedback.isCanceled():
        raise core.QgsProcessingException("\n".join(messages))
    return tool.output
