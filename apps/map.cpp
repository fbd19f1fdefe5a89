#include <filesystem>

#include "common/tool.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "map/documents.hpp"
#include "map/picture.hpp"

int main(int argc, char** argv) {
  using namespace wend;
  std::vector<std::string> files;
  std::string output;
  std::string title;
  std::string band;
  std::string window;
  int size = 1600;
  Tool tool({"map", "Draws Wend's files as a picture, a QGIS project or a report",
             "wend map terrain.tif network.gpkg -o map.png"});
  tool.text(Kind::kFile, "file", files, "FILE", "a terrain, other outputs, or any vector layers")
      .argument();
  tool.text(Kind::kNewFile, "output", output, "map.png",
            "a picture (.png, .pdf or .svg), a .qgs project or an .html report")
      .required();
  tool.text(Kind::kText, "title", title, "TEXT", "a title");
  tool.text(Kind::kText, "band", band, "NAME", "the band to show, such as habitability");
  tool.text(Kind::kText, "window", window, "XMIN,YMIN,XMAX,YMAX",
            "show only this, in the terrain's CRS");
  tool.number("size", size, "PIXELS", "of the map's longer side").range(200, 12000);
  return tool.run(argc, argv, [&] {
    if (!has_extension(output, {".png", ".pdf", ".svg", ".qgs", ".html"}))
      throw UsageError("the output's name must end with .png, .pdf, .svg, .qgs or .html");
    tool.no_effect(has_extension(output, {".qgs"}), "size", "on a QGIS project");
    Scene scene = load_scene(files, band);
    scene.title = title;
    if (!window.empty()) crop(scene, to_box(window, "XMIN,YMIN,XMAX,YMAX"));
    const auto folder = std::filesystem::absolute(tool.find("output").given.front()).parent_path();
    if (has_extension(output, {".qgs"})) {
      const std::filesystem::path water =
          std::filesystem::path(output).replace_extension().string() + "_water.gpkg";
      save_water(scene, water, folder / water.filename());
    }
    if (has_extension(output, {".png"}))
      write_file(output, draw_map(scene, size));
    else if (has_extension(output, {".pdf", ".svg"}))
      write_file(output,
                 draw_for_paper(scene, size,
                                has_extension(output, {".svg"}) ? Format::kSvg : Format::kPdf));
    else
      write_file(output, has_extension(output, {".qgs"}) ? qgis_project(scene, folder)
                                                         : html_report(scene, size));
    return Summary()
        .add("rasters", scene.rasters.size())
        .add("vector_layers", scene.vectors.size());
  });
}
