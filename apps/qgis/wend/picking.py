"""Points that are picked on the map and extents that are drawn there, in whatever CRS it has."""

from typing import Any

from qgis import core

from .labels import Option

DEGREES, WINDOW = "W,S,E,N", "XMIN,YMIN,XMAX,YMAX"


def picker_for(option: Option, key: str, name: str) -> list[Any]:
    """The field, if any, that stands beside one in which numbers are typed."""
    if option["value"] in (DEGREES, WINDOW):
        return [core.QgsProcessingParameterExtent(f"{key}_PICKED", f"{name}, drawn on the map",
                                                  optional=True)]
    if option["kind"] == "point":
        return [core.QgsProcessingParameterPoint(f"{key}_PICKED", f"{name}, picked on the map",
                                                 optional=True)]
    return []


def grid_crs(algorithm: core.QgsProcessingAlgorithm, parameters: dict[str, Any],
             context: core.QgsProcessingContext) -> core.QgsCoordinateReferenceSystem:
    """That of the terrain, of a map's first raster or layer, or of a made terrain."""
    layers = []
    if algorithm.parameterDefinition("TERRAIN"):
        layers = [algorithm.parameterAsLayer(parameters, "TERRAIN", context)]
    elif algorithm.parameterDefinition("FILE"):
        layers = sorted(algorithm.parameterAsLayerList(parameters, "FILE", context),
                        key=lambda layer: isinstance(layer, core.QgsVectorLayer))
    elif algorithm.parameterDefinition("CRS"):
        return algorithm.parameterAsCrs(parameters, "CRS", context)
    if not layers or layers[0] is None:
        return core.QgsCoordinateReferenceSystem()
    if layers[0].crs().isGeographic():
        raise core.QgsProcessingException(
            f"{layers[0].name()} is in degrees, so a place on the map has no X and Y in it. Run "
            "‘Make a terrain from a DEM’ first.")
    return layers[0].crs()


def picked(option: Option, key: str, algorithm: core.QgsProcessingAlgorithm,
           parameters: dict[str, Any], context: core.QgsProcessingContext) -> str:
    """A point or an extent as it would be typed: in degrees, or else in the terrain's CRS."""
    is_point = option["kind"] == "point"
    on_grid = (algorithm.parameterAsBoolean(parameters, "XY", context) if is_point
               else option["value"] == WINDOW)
    crs = (grid_crs(algorithm, parameters, context) if on_grid
           else core.QgsCoordinateReferenceSystem("EPSG:4326"))
    if is_point:
        point = algorithm.parameterAsPoint(parameters, key, context, crs)
        return f"{point.x()},{point.y()}"
    box = algorithm.parameterAsExtent(parameters, key, context, crs)
    return f"{box.xMinimum()},{box.yMinimum()},{box.xMaximum()},{box.yMaximum()}"
