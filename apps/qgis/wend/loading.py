"""Processing loads results without their styles, and in any order. This mends both."""

from qgis import core
from qgis.PyQt.QtCore import QTimer

UPWARDS = ["existing_roads", "roads", "trails", "given_roads", "reference", "predicted"]


def height_of(layer: core.QgsMapLayer) -> tuple[int, int]:
    """Rasters lie lowest, and then come polygons, lines and points."""
    if not isinstance(layer, core.QgsVectorLayer):
        return 0, 0
    kinds = core.QgsWkbTypes.GeometryType
    name = layer.source().rpartition("layername=")[2]
    return ({kinds.PolygonGeometry: 1, kinds.LineGeometry: 2}.get(layer.geometryType(), 3),
            UPWARDS.index(name) if name in UPWARDS else len(UPWARDS))


def restack(ids: list[str]) -> None:
    """Sorts the new layers among themselves, within each group of the legend."""
    root = core.QgsProject.instance().layerTreeRoot()
    for group in {node.parent() for node in map(root.findLayer, ids) if node}:
        own = [node for node in group.children()
               if isinstance(node, core.QgsLayerTreeLayer) and node.layerId() in ids]
        first = group.children().index(own[0])
        for node in sorted(own, key=lambda node: height_of(node.layer())):
            group.insertChildNode(first, node.clone())
            group.removeChildNode(node)


class AsInWendsMaps(core.QgsProcessingLayerPostProcessorInterface):
    # QGIS owns each of these, but Python must still keep its own half alive.
    alive: list["AsInWendsMaps"] = []
    arriving: list[str] = []

    def __init__(self) -> None:
        super().__init__()
        self.alive.append(self)

    def postProcessLayer(self, layer: core.QgsMapLayer, context: object, feedback: object) -> None:
        layer.loadDefaultStyle()
        layer.triggerRepaint()
        self.arriving.append(layer.id())
        QTimer.singleShot(0, self.when_all_have_come)

    @classmethod
    def when_all_have_come(cls) -> None:
        restack(cls.arriving)
        cls.arriving.clear()
