"""Turns a tool's option into fields of a form, and their values back into arguments."""

import os
from typing import Any

from qgis import core

from .labels import Option, help_of, label_of, name_of
from .picking import picked, picker_for

Field = Any  # A QgsProcessingParameterDefinition; QGIS gives no types.
DESTINATIONS = {"new-raster": core.QgsProcessingParameterRasterDestination,
                "new-vector": core.QgsProcessingParameterVectorDestination,
                "new-folder": core.QgsProcessingParameterFolderDestination}
SOURCES = core.QgsProcessing.SourceType


def key_of(option: Option) -> str:
    return str(option["name"]).upper().replace("-", "_")


def is_map_point(option: Option) -> bool:
    return bool(option["value"] == "POINT" and not option["repeated"])


def is_layer_list(option: Option) -> bool:
    return bool(option["repeated"] and (option["positional"] or option["kind"] == "raster"))


def also_takes_a_layer(option: Option) -> bool:
    """A field for a file or a point cannot offer the project's layers, so a second one does."""
    return option["kind"] in ("file", "point") and not is_layer_list(option)


def fields_for(tool: str, option: Option) -> list[Field]:
    """Its own field, and any others that give it a value from the map or from a layer."""
    key, name = key_of(option), name_of(tool, option["name"])
    others = [] if is_map_point(option) else picker_for(option, key, name)
    if also_takes_a_layer(option):
        others.append(core.QgsProcessingParameterFeatureSource(
            key + "_LAYER", f"{name}, from a layer", [SOURCES.TypeVectorAnyGeometry],
            optional=True))
    fields = [field_for(option, label_of(tool, option), bool(others) or not option["required"]),
              *others]
    for field in fields:
        field.setHelp(help_of(tool, option))
    return fields


def field_for(option: Option, label: str, optional: bool) -> Field:
    kind, default = option["kind"], option["default"] or None
    start = (key_of(option), label)
    if kind in DESTINATIONS:
        return DESTINATIONS[kind](*start, optional=optional, createByDefault=not optional)
    if kind == "new-file":
        extension = option["value"].partition(".")[2]
        formats = (f"{extension} (*.{extension});;" if extension else "") + "All files (*.*)"
        return core.QgsProcessingParameterFileDestination(*start, formats, optional=optional,
                                                          createByDefault=not optional)
    if is_layer_list(option):
        layers = SOURCES.TypeRaster if kind == "raster" else SOURCES.TypeMapLayer
        return core.QgsProcessingParameterMultipleLayers(*start, layers, optional=optional)
    if kind == "flag":
        return core.QgsProcessingParameterBoolean(*start, False)
    if kind == "choice":
        choices = option["choices"]
        return core.QgsProcessingParameterEnum(
            *start, choices, allowMultiple=option["repeated"],
            defaultValue=choices.index(default) if default else None, optional=optional)
    if kind in ("number", "integer") and not option["repeated"]:
        number = core.QgsProcessingParameterNumber
        return number(*start, number.Type.Integer if kind == "integer" else number.Type.Double,
                      float(default) if default else None, optional)
    if is_map_point(option):
        return core.QgsProcessingParameterPoint(*start, optional=optional)
    simple = {"raster": core.QgsProcessingParameterRasterLayer,
              "vector": core.QgsProcessingParameterFeatureSource,
              "file": core.QgsProcessingParameterFile, "crs": core.QgsProcessingParameterCrs}
    if kind in simple:
        return simple[kind](*start, optional=optional)
    form = f" [{option['value']}{'; ...' if option['repeated'] else ''}]"
    return core.QgsProcessingParameterString(start[0], label + form, default, optional=optional)


def is_unset(given: object) -> bool:
    """Qt 5 has a null of its own, which prints as NULL."""
    return given is None or str(given) in ("", "NULL", "[]")


def source_of(layer: core.QgsMapLayer, context: core.QgsProcessingContext,
              feedback: core.QgsProcessingFeedback) -> str:
    """A layer's file, with its name there; or a file that its features are saved in."""
    if isinstance(layer, core.QgsVectorLayer):
        return joined(*core.QgsProcessingUtils.convertToCompatibleFormatAndLayerName(
            layer, False, "layer", ["gpkg", "shp", "geojson", "fgb"], "gpkg", context, feedback))
    if layer.providerType() != "gdal":
        raise core.QgsProcessingException(f"{layer.name()} is not a file; save it as one first")
    return str(layer.source().split("|")[0])


def joined(path: str, layer: str) -> str:
    return f"{path}|layername={layer}" if layer else path


def features_of(key: str, algorithm: core.QgsProcessingAlgorithm, parameters: dict[str, Any],
                context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback) -> str:
    """A file as it is. A selection, filter, unsaved edit or temporary layer is saved first."""
    given = parameters[key]
    if isinstance(given, str) and os.path.exists(given):
        return given
    layer = algorithm.parameterAsVectorLayer(parameters, key, context)
    edited = layer is not None and layer.isModified()
    return joined(*algorithm.parameterAsCompatibleSourceLayerPathAndLayerName(
        parameters, key, context, [] if edited else ["gpkg", "shp", "geojson", "fgb"], "gpkg",
        feedback))


def values_of(option: Option, algorithm: core.QgsProcessingAlgorithm, parameters: dict[str, Any],
              context: core.QgsProcessingContext,
              feedback: core.QgsProcessingFeedback) -> list[str]:
    """The option's values as they would be typed; none if it is unset."""
    key = key_of(option)
    values = []
    if not is_unset(parameters.get(key)):
        values = [features_of(key, algorithm, parameters, context, feedback)] \
            if option["kind"] == "vector" \
            else typed(option, algorithm, parameters, context, feedback)
    if not is_unset(parameters.get(key + "_PICKED")):
        values.append(picked(option, key + "_PICKED", algorithm, parameters, context))
    if also_takes_a_layer(option) and not is_unset(parameters.get(key + "_LAYER")):
        values.append(features_of(key + "_LAYER", algorithm, parameters, context, feedback))
    return values


def typed(option: Option, algorithm: core.QgsProcessingAlgorithm, parameters: dict[str, Any],
          context: core.QgsProcessingContext, feedback: core.QgsProcessingFeedback) -> list[str]:
    kind = option["kind"]
    field = (parameters, key_of(option), context)
    if kind in ("new-file", "new-folder"):
        return [algorithm.parameterAsFileOutput(*field)]
    if kind in DESTINATIONS:
        return [algorithm.parameterAsOutputLayer(*field)]
    if is_layer_list(option):
        return [source_of(layer, context, feedback)
                for layer in algorithm.parameterAsLayerList(*field)]
    if kind == "raster":
        return [source_of(algorithm.parameterAsLayer(*field), context, feedback)]
    if kind == "flag":
        return ["true"] if algorithm.parameterAsBoolean(*field) else []
    if kind == "choice":
        return [option["choices"][place] for place in algorithm.parameterAsEnums(*field)]
    if kind == "crs":
        crs = algorithm.parameterAsCrs(*field)
        wkt = core.QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED
        return [crs.toWkt(wkt)] if crs.isValid() else []
    if is_map_point(option):
        return [picked(option, key_of(option), algorithm, parameters, context)]
    if kind in ("number", "integer") and not option["repeated"]:
        return [f"{algorithm.parameterAsDouble(*field):.15g}"]
    text = algorithm.parameterAsString(*field)
    return [part.strip() for part in text.split(";")] if option["repeated"] else [text]
