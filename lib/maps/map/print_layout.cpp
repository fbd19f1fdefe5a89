#include "map/print_layout.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "map/canvas.hpp"
#include "style/qml.hpp"

namespace wend {

namespace {

/// QGIS's numbers for the kinds of item.
enum class Kind { kPage = 65638, kMap, kPicture, kLabel, kLegend, kScaleBar = 65646 };

constexpr const char* kMapId = "{00000000-0000-0000-0000-000000000001}";

std::string font(int points, bool bold = false) {
  return fmt::format("Sans Serif,{},-1,5,{},0,0,0,0,0", points, bold ? 75 : 50);
}

/// At a box in millimetres from the top left of the page.
Xml add_item(const Xml& parent, Kind kind, const char* id, const Box& mm,
             Xml::Attributes more = {}) {
  more.insert(more.end(), {{"type", std::to_string(static_cast<int>(kind))},
                           {"id", id},
                           {"visibility", "1"},
                           {"zValue", kind == Kind::kPage  ? "0"
                                      : kind == Kind::kMap ? "1"
                                                           : "2"},
                           {"position", fmt::format("{},{},mm", mm.low.x, mm.low.y)},
                           {"size", fmt::format("{},{},mm", mm.width(), mm.height())}});
  return parent.add("LayoutItem", more);
}

/// QGIS runs the expressions in a label's own text, but not those in a variable's value. So users'
/// text comes in by a variable.
void add_label(const Xml& layout, const char* id, const char* variable, const Box& mm,
               const std::string& face) {
  add_item(layout, Kind::kLabel, id, mm,
           {{"labelText", fmt::format("[% @{} %]", variable)},
            {"htmlState", "0"},
            {"halign", "1"},
            {"valign", "32"}})
      .add("LabelFont", {{"description", face}});
}

/// Returns the metres that a millimetre stands for.
double add_map(const Xml& layout, const Scene& scene, const Box& mm) {
  const double scale = std::max(scene.box.width() / mm.width(), scene.box.height() / mm.height());
  const Point half = Point{mm.width(), mm.height()} * (scale / 2);
  const Point low = scene.box.centre() - half;
  const Point high = scene.box.centre() + half;
  const Xml map = add_item(
      layout, Kind::kMap, "Map", mm,
      {{"uuid", kMapId}, {"frame", "true"}, {"background", "true"}, {"drawCanvasItems", "false"}});
  const std::uint32_t rgb = scene.in_sea ? kSea.rgb : 0xffffff;
  map.add("BackgroundColor", {{"red", std::to_string(rgb >> 16)},
                              {"green", std::to_string((rgb >> 8) & 255)},
                              {"blue", std::to_string(rgb & 255)},
                              {"alpha", "255"}});
  map.add("Extent", {{"xmin", fmt::format("{}", low.x)},
                     {"ymin", fmt::format("{}", low.y)},
                     {"xmax", fmt::format("{}", high.x)},
                     {"ymax", fmt::format("{}", high.y)}});
  return scale;
}

void add_legend(const Xml& layout, const std::vector<LegendLayer>& layers, const Box& mm) {
  const Xml legend = add_item(layout, Kind::kLegend, "Legend", mm,
                              {{"map_uuid", kMapId},
                               {"title", ""},
                               {"legendFilterByMap", "1"},
                               {"resizeToContents", "1"},
                               {"symbolWidth", "6"},
                               {"symbolHeight", "3"}});
  const Xml styles = legend.add("styles");
  styles.add("style", {{"name", "subgroup"}, {"marginTop", "2.5"}})
      .add("styleFont", {{"description", font(8, true)}});
  styles.add("style", {{"name", "symbol"}, {"marginTop", "1"}})
      .add("styleFont", {{"description", font(8)}});
  styles.add("style", {{"name", "symbolLabel"}, {"marginTop", "1"}, {"marginLeft", "2"}})
      .add("styleFont", {{"description", font(8)}});
  const Xml tree = legend.add("layer-tree-group");
  for (const auto& [id, title, classes] : layers) {
    const Xml properties = tree.add("layer-tree-layer", {{"id", id}, {"checked", "Qt::Checked"}})
                               .add("customproperties")
                               .add("Option", {{"type", "Map"}});
    const auto set = [&](const char* name, const std::string& value) {
      properties.add("Option", {{"type", "QString"}, {"name", name}, {"value", value}});
    };
    set(title.empty() ? "legend/title-style" : "legend/title-label",
        title.empty() ? "hidden" : title);
    // A raster's first entry would be its band's number.
    std::vector<std::string> entries;
    for (std::size_t i = 1; i <= classes; ++i) entries.push_back(std::to_string(i));
    if (classes > 0) set("legend/node-order", join(entries, ","));
  }
}

void add_scale_bar(const Xml& layout, double metres, const Box& mm) {
  const double segment_m = round_step(metres / 2);
  const bool km = segment_m >= 1000;
  add_item(layout, Kind::kScaleBar, "Scale bar", mm,
           {{"mapUuid", kMapId},
            {"style", "Single Box"},
            {"unitType", km ? "km" : "meters"},
            {"unitLabel", km ? "km" : "m"},
            {"numUnitsPerSegment", fmt::format("{}", km ? segment_m / 1000 : segment_m)},
            {"numMapUnitsPerScaleBarUnit", "1"},
            {"numSegments", "2"},
            {"numSegmentsLeft", "0"},
            {"height", "1.5"},
            {"labelBarSpace", "1"}})
      .add("text-style", {{"fontSize", "8"},
                          {"fontWeight", kUsualFontWeight},
                          {"textOpacity", "1"},
                          {"textColor", "28,28,28,255"}});
}

}  // namespace

void add_print_layout(const Xml& project, const Scene& scene,
                      const std::vector<LegendLayer>& legend) {
  constexpr double kMargin = 10;
  constexpr double kKeyWidth = 62;
  const Point page =
      scene.box.height() > 1.2 * scene.box.width() ? Point{210, 297} : Point{297, 210};
  const Box map{{kMargin, 24}, page - Point{kMargin + kKeyWidth, 18}};
  const double key = map.high.x + 3;
  const double right = page.x - kMargin;
  const Xml layout = project.add("Layouts").add(
      "Layout",
      {{"name", "Map"}, {"units", "mm"}, {"printResolution", "200"}, {"worldFileMap", kMapId}});
  add_item(layout.add("PageCollection"), Kind::kPage, "Page", {{}, page});
  const double scale = add_map(layout, scene, map);
  add_label(layout, "Title", "project_title", {{kMargin, kMargin}, {right, map.low.y - 1}},
            font(16, true));
  add_label(layout, "Credits", "project_abstract", {{kMargin, map.high.y + 2}, {right, page.y - 5}},
            font(7));
  add_legend(layout, legend, {{key, map.low.y}, {right, map.high.y - 15}});
  add_scale_bar(layout, 0.75 * kKeyWidth * scale, {{key, map.high.y - 10}, {right, map.high.y}});
  add_item(layout, Kind::kPicture, "North arrow",
           {{map.high.x - 12, map.low.y + 3}, {map.high.x - 3, map.low.y + 16}},
           {{"file", ":/images/north_arrows/layout_default_north_arrow.svg"},
            {"mode", "0"},
            {"resizeMode", "0"},
            {"mapUuid", kMapId},
            {"northMode", "0"},
            {"svgFillColor", "255,255,255,255"},
            {"svgBorderColor", "0,0,0,255"}});
}

}  // namespace wend
