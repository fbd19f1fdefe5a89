"""Turns a tool's option into a field of a form, and the field's value back into arguments."""

from typing import Any

from qgis import core

Option = dict[str, Any]
DESTINATIONS = {"new-raster": core.QgsProcessingParameterRasterDestination,
                "new-vector": core.QgsProcessingParameterVectorDestination}


def key_of(option: Option) -> str:
    return str(option["name"]).upper().replace("-", "_")


def is_map_point(option: Option) -> bool:
    return bool(option["value"] == "POINT" and not option["repeated"])


def field_for(option: Option) -> core.QgsProcessingParameterDefinition:
    kind, optional, default = option["kind"], not option["required"], option["default"] or None
    label = f"{option['name'].replace('-', ' ').capitalize()}: {option['help']}"
    start = (key_of(option), label)
    if kind in DESTINATIONS:
        return DESTINATIONS[kind](*start, optional=optional, createByDefault=not optional)
    if kind == "new-file":
        extension = option["value"].partition(".")[2]
        formats = (f"{extension} (*.{extension});;" if extension else "") + "All files (*.*)"
        return core.QgsProcessingParameterFileDestination(*start, formats, optional=optional,
                                                          createByDefault=not optional)
    if option["repeated"] and option["positional"]:
        layers = core.QgsProcessing.TypeRaster if kind == "raster" else \
            core.QgsProcessing.TypeMapLayer
        return core.QgsProcessingParameterMultipleLayers(*start, layers)
    if kind == "flag":
        return core.QgsProcessingParameterBoolean(*start, False)
    if kind == "choice":
        choices = option["choices"]
        return core.QgsProcessingParameterEnum(
            *start, choices, defaultValue=choices.index(default) if default else None,
            optional=optional)
    if kind in ("number", "integer") and not option["repeated"]:
        number = core.QgsProcessingParameterNumber
        return number(*start, number.Integer if kind == "integer" else number.Double,
                      float(default) if default else None, optional)
    if is_map_point(option):
        return core.QgsProcessingParameterPoint(*start, optional=optional)
    simple = {"raster": core.QgsProcessingParameterRasterLayer,
              "vector": core.QgsProcessingParameterVectorLayer,
              "file": core.QgsProcessingParameterFile, "crs": core.QgsProcessingParameterCrs}
    if kind in simple:
        return simple[kind](*start, optional=optional)
    form = f" [{option['value']}{'; ...' if option['repeated'] else ''}]"
    return core.QgsProcessingParameterString(start[0], label + form, default, optional=optional)


def source_of(layer: core.QgsMapLayer) -> str:
    """A layer's file, with the name of its layer there."""
    if layer.providerType() not in ("gdal", "ogr"):
        raise core.QgsProcessingException(f"{layer.name()} is not a file; save it as one first")
    parts = layer.source().split("|")
    return "|".join(parts[:1] + [part for part in parts if part.startswith("layername=")])


def values_of(option: Option, algorithm: core.QgsProcessingAlgorithm, parameters: dict[str, Any],
              context: core.QgsProcessingContext) -> list[str]:
    """The option's values as they would be typed; none if it is unset."""
    kind, given = option["kind"], parameters.get(key_of(option))
    field = (parameters, key_of(option), context)
    if given is None or given == core.NULL or given == "":
        return []
    if kind in DESTINATIONS:
        return [algorithm.parameterAsOutputLayer(*field)]
    if kind == "new-file":
        return [algorithm.parameterAsFileOutput(*field)]
    if option["repeated"] and option["positional"]:
        return [source_of(layer) for layer in algorithm.parameterAsLayerList(*field)]
    if kind in ("raster", "vector"):
        return [source_of(algorithm.parameterAsLayer(*field))]
    if kind == "flag":
        return ["true"] if algorithm.parameterAsBoolean(*field) else []
    if kind == "choice":
        return [option["choices"][algorithm.parameterAsEnum(*field)]]
    if kind == "crs":
        crs = algorithm.parameterAsCrs(*field)
        return [crs.toWkt(crs.WKT_PREFERRED)] if crs.isValid() else []
    if is_map_point(option):
        point = algorithm.parameterAsPoint(*field, core.QgsCoordinateReferenceSystem("EPSG:4326"))
        return [f"{point.x()},{point.y()}"]
    if kind in ("number", "integer") and not option["repeated"]:
        return [f"{algorithm.parameterAsDouble(*field):.15g}"]
    text = algorithm.parameterAsString(*field)
    return [part.strip() for part in text.split(";")] if option["repeated"] else [text]
