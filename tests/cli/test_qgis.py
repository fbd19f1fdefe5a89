import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import zipfile
from pathlib import Path

from support import BIN, ROOT, SAMPLES, UTM, ToolTest, bands, clinic_study, features, needs, xy

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PATH"] = f"{BIN}:{os.environ['PATH']}"
sys.path += [f"{sys.prefix}/share/qgis/python"]
sys.path += [f"{sys.prefix}/share/qgis/python/plugins", str(ROOT / "apps/qgis")]
with contextlib.suppress(ImportError):
    from qgis import core
    from qgis.PyQt.QtCore import QSize, Qt
    from qgis.PyQt.QtGui import QImage, QPainter


def render(layers, extent):
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setExtent(extent)
    settings.setOutputSize(QSize(600, 800))
    image = QImage(settings.outputSize(), QImage.Format_ARGB32_Premultiplied)
    painter = QPainter(image)
    # On this thread, since QGIS 3.40 now and then crashes when it draws offscreen on another.
    core.QgsMapRendererCustomPainterJob(settings, painter).renderSynchronously()
    painter.end()
    return image


@needs("qgis")
class Qgis(ToolTest):
    @classmethod
    def setUpClass(cls):
        cls.profile = tempfile.TemporaryDirectory()
        cls.addClassCleanup(cls.profile.cleanup)
        core.QgsApplication.setPrefixPath(sys.prefix, True)
        Qgis.application = core.QgsApplication([], False, cls.profile.name)
        Qgis.application.initQgis()
        import wend
        Qgis.plugin = wend.classFactory(None)
        Qgis.plugin.initProcessing()

    def algorithm(self, name):
        return core.QgsApplication.processingRegistry().createAlgorithmById(f"wend:{name}")

    def test_outputs_open_styled(self):
        self.luxembourg()
        # Of one name, so that the raster's style file lies beside the GeoPackage too.
        self.wend("walk", "terrain.tif", "--paths", 20, "-o", "network.tif")
        roads = core.QgsVectorLayer("network.gpkg|layername=roads")
        self.assertEqual([c.label() for c in roads.renderer().categories()],
                         ["Minor road", "Major road"])
        self.assertEqual(roads.crs().authid(), "EPSG:32632")
        towns = core.QgsVectorLayer("network.gpkg|layername=towns")
        self.assertTrue(towns.labelsEnabled())
        walk = core.QgsRasterLayer("network.tif")
        self.assertEqual((walk.renderer().type(), walk.renderer().band()),
                         ("singlebandpseudocolor", 6))

    def test_a_project_survives_a_move_and_draws_our_colours(self):
        os.mkdir("here")
        os.chdir("here")
        self.luxembourg()
        self.wend("map", "terrain.tif", "network.gpkg", "-o", "map.qgs")
        os.chdir("..")
        os.rename("here", "there")
        project = core.QgsProject()
        self.assertTrue(project.read(os.path.abspath("there/map.qgs")))
        self.assertEqual(project.crs().authid(), "EPSG:32632")
        self.assertEqual([(layer.isValid(), layer.crs().authid())
                          for layer in project.mapLayers().values()], [(True, "EPSG:32632")] * 6)
        layers = project.layerTreeRoot().checkedLayers()
        image = render(layers, layers[-1].extent())
        if "WEND_PICTURE" in os.environ:
            image.save(os.environ["WEND_PICTURE"])
        colours = [image.pixel(x, y) & 0xffffff for x in range(600) for y in range(0, 800, 2)]
        self.assertGreater(colours.count(0xc2281e), 500)

    def test_the_print_layout_exports_a_pdf_in_which_names_stay_text(self):
        title = "<b>Roads & [% 6 * 7 %]"
        clinic_study(self, "West clinic")
        self.wend("map", self.flat, "a.tif", "plan.gpkg", "--title", title, "-o", "map.qgs")
        project = core.QgsProject()
        self.assertTrue(project.read(os.path.abspath("map.qgs")))
        exporter = core.QgsLayoutExporter(project.layoutManager().layoutByName("Map"))
        settings = exporter.PdfExportSettings()
        settings.textRenderFormat = core.QgsRenderContext.TextFormatAlwaysText
        self.assertEqual(exporter.exportToPdf(os.path.abspath("map.pdf"), settings),
                         exporter.Success)
        text = subprocess.check_output(["pdftotext", "map.pdf", "-"], text=True)
        for words in (title, "New road", "15 min to 30 min", "East clinic", "Far", " m\n"):
            self.assertIn(words, text)
        page = exporter.renderPageToImage(0, dpi=60)
        colours = {page.pixel(x, y) & 0xffffff for x in range(40, 500) for y in range(80, 440)}
        self.assertIn(0xd55e00, colours)
        catchments = project.mapLayersByName("Catchments")[0].renderer().legendSymbologyItems()
        self.assertEqual([name for name, _ in catchments], ["West clinic", "East clinic"])

    def test_the_toolbox_runs_a_chain_with_progress(self):
        self.assertEqual(len(Qgis.plugin.provider.algorithms()), 19)
        context, feedback, steps = core.QgsProcessingContext(), core.QgsProcessingFeedback(), []
        feedback.progressChanged.connect(steps.append)
        terrain, towns, network, walk = map(os.path.abspath, ("s.tif", "t.gpkg", "n.gpkg", "w.tif"))
        shown = core.QgsProcessingOutputLayerDefinition(network, core.QgsProject.instance())
        for name, parameters in (
                ("synth", {"OUTPUT": terrain, "SIZE": 60, "TOWNS": towns, "TOWN_COUNT": 5}),
                ("walk", {"TERRAIN": terrain, "ORIGINS": 4, "OUTPUT": walk}),
                ("network", {"TERRAIN": terrain, "TOWNS": towns, "METHOD": 1, "OUTPUT": shown})):
            results, fine = self.algorithm(name).run(parameters, context, feedback)
            self.assertTrue(fine, feedback.textLog())
        summary = json.loads(results["SUMMARY"])
        self.assertEqual((summary["method"], summary["connected"]), ("tree", 5))
        self.assertIn(50, steps)
        self.assertIn(f"{network}|layername=roads", context.layersToLoadOnCompletion())

    def test_cancelling_stops_the_tool_and_leaves_nothing(self):
        feedback = core.QgsProcessingFeedback()
        feedback.progressChanged.connect(lambda _: threading.Thread(target=feedback.cancel).start(),
                                         type=Qt.ConnectionType.DirectConnection)
        self.algorithm("walk").run({"TERRAIN": os.path.abspath(self.flat), "PATHS": 300_000,
                                    "OUTPUT": os.path.abspath("w.tif")},
                                   core.QgsProcessingContext(), feedback)
        self.assertTrue(feedback.isCanceled(), feedback.textLog())
        self.assertEqual([p.name for p in Path().iterdir() if "flat" not in p.name], [])

    def test_selected_features_of_a_temporary_layer(self):
        towns = core.QgsVectorLayer("Point?crs=EPSG:32618&field=name:string", "towns", "memory")
        for x in (550, 1550, 4550):
            town = core.QgsFeature(towns.fields())
            town.setAttributes([f"At {x}"])
            town.setGeometry(core.QgsGeometry.fromWkt(f"POINT({xy(x, 550).replace(',', ' ')})"))
            towns.dataProvider().addFeature(town)
        towns.selectByExpression("name != 'At 4550'")
        project, context = core.QgsProject(), core.QgsProcessingContext()
        project.addMapLayer(towns)
        context.setProject(project)
        feedback = core.QgsProcessingFeedback()
        _, fine = self.algorithm("network").run(
            {"TERRAIN": os.path.abspath(self.flat), "OUTPUT": os.path.abspath("n.gpkg"),
             "TOWNS": core.QgsProcessingFeatureSourceDefinition(towns.id(), True)},
            context, feedback)
        self.assertTrue(fine, feedback.textLog())
        self.assertEqual({t["name"] for t in features("n.gpkg", "towns")}, {"At 550", "At 1550"})

    def loaded(self, context):
        """The results by name, loaded as Processing does after a run."""
        layers = {}
        for source, details in context.layersToLoadOnCompletion().items():
            layer = core.QgsProcessingUtils.mapLayerFromString(source, context)
            details.postProcessor().postProcessLayer(layer, context, core.QgsProcessingFeedback())
            layers[source.rpartition("=")[2] if "=" in source else Path(source).name] = layer
        return layers

    def test_the_model_runs_the_main_chain_and_its_results_load_styled(self):
        from wend.model import main_chain
        self.luxembourg()
        self.assertTrue(main_chain().toFile("chain.model3"))
        model = core.QgsProcessingModelAlgorithm()
        self.assertTrue(model.fromFile("chain.model3"))
        context, feedback = core.QgsProcessingContext(), core.QgsProcessingFeedback()
        results, fine = model.run({
            "DEM": str(SAMPLES / "luxembourg-dem.tif"), "TOLERANCE": 250,
            "PLACES": str(SAMPLES / "luxembourg-towns.csv"),
            "REAL_ROADS": os.path.abspath("network.gpkg")} | {
                field.name(): core.QgsProcessingOutputLayerDefinition(
                    os.path.abspath(f"{i}.{field.defaultFileExtension()}"),
                    core.QgsProject.instance())
                for i, field in enumerate(model.destinationParameterDefinitions())},
            context, feedback)
        self.assertTrue(fine, feedback.textLog())
        self.assertAlmostEqual(results["CHILD_RESULTS"]["score"]["F1"], 1, 3)
        layers = self.loaded(context)
        self.assertEqual([c.label() for c in layers["reference"].renderer().categories()],
                         ["Real, found", "Real, missed"])
        self.assertEqual([layer.renderer().type() for name, layer in layers.items()
                          if name.endswith(".tif")], ["singlebandpseudocolor"])
        project = core.QgsProject.instance()
        self.addCleanup(project.clear)
        for layer in sorted(layers.values(), key=lambda own: own.source(), reverse=True):
            project.addMapLayer(context.temporaryLayerStore().takeMapLayer(layer))
        core.QgsApplication.processEvents()
        downwards = [node.layer() for node in project.layerTreeRoot().children()]
        self.assertIsInstance(downwards[-1], core.QgsRasterLayer)
        self.assertLess(*(downwards.index(layers[name]) for name in ("predicted", "reference")))

    def test_points_and_extents_come_from_a_map_in_another_crs(self):
        to_map = core.QgsCoordinateTransform(core.QgsCoordinateReferenceSystem(UTM),
                                             core.QgsCoordinateReferenceSystem("EPSG:3857"),
                                             core.QgsProject.instance())
        low, high = (to_map.transform(*map(float, xy(at, at).split(","))) for at in (1050, 3050))
        terrain, output = os.path.abspath(self.flat), os.path.abspath("r.tif")

        def run(name, **parameters):
            feedback = core.QgsProcessingFeedback()
            results, fine = self.algorithm(name).run(parameters, core.QgsProcessingContext(),
                                                     feedback)
            self.assertTrue(fine, feedback.textLog())
            return json.loads(results["SUMMARY"])

        for typed_on_the_grid in (False, True):
            run("reach", TERRAIN=terrain, FROM_PICKED=f"{low.x()},{low.y()} [EPSG:3857]",
                XY=typed_on_the_grid, OUTPUT=output)
            self.assertEqual(bands(output)["cost"][39, 10], 0)
        extent = f"{low.x()},{high.x()},{low.y()},{high.y()} [EPSG:3857]"
        part = run("terrain", DEM=[terrain], BBOX_PICKED=extent, OUTPUT=output)
        self.assertAlmostEqual(part["width"], 21, delta=2)
        run("grow", TERRAIN=terrain, WINDOW_PICKED=extent, DENSITY=20,
            OUTPUT=os.path.abspath("g.gpkg"))
        self.assertAlmostEqual(core.QgsVectorLayer("g.gpkg|layername=roads").extent().width(),
                               2000, delta=150)

    def test_every_tool_and_field_has_a_name_of_its_own_and_help(self):
        for tool in Qgis.plugin.provider.algorithms():
            self.assertNotEqual(tool.group(), "Other")
            fields = tool.parameterDefinitions()
            for is_output in (False, True):
                labels = [own.description() for own in fields if own.isDestination() == is_output]
                self.assertEqual(len(set(labels)), len(labels), labels)
            for field in fields:
                self.assertRegex(field.description().split(" [")[0], r"^[^:]{3,60}$")
                self.assertRegex(field.help(), r"^(?!.*--).{8}")
        reach = self.algorithm("reach")
        self.assertFalse(reach.parameterDefinition("BREAK").flags()
                         & core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)

    def test_only_the_main_options_are_unfolded(self):
        form = self.algorithm("network")
        advanced = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
        self.assertEqual([bool(form.parameterDefinition(name).flags() & advanced)
                          for name in ("MAX_GRADE", "BUNDLING")], [False, True])

    def test_the_zip_is_a_plugin_for_qgis_3_and_4(self):
        subprocess.run([ROOT / "scripts/plugin-zip", "wend.zip"], check=True, capture_output=True)
        with zipfile.ZipFile("wend.zip") as plugin:
            self.assertIn(b"qgisMaximumVersion=4", plugin.read("wend/metadata.txt"))
            for name in plugin.namelist():
                self.assertIsNone(re.search(rb"PyQt5|\bQt\.\w+\b(?!\.)|exec_", plugin.read(name)))
