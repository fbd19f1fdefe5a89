#include "style/qml.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/preconditions.hpp"
#include "core/random.hpp"
#include "core/text.hpp"
#include "style/xml.hpp"

namespace wend {
namespace {

constexpr std::string_view kStyleStart =
    R"(<!DOCTYPE qgis><qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">)";

std::string seal_of(const std::string& document) {
  return fmt::format("<!-- Wend replaces this style until it is edited: {:016x} -->\n",
                     hash_of(document));
}

std::string rgba(Colour c) {
  return fmt::format("{},{},{},{:.0f}", c.rgb >> 16, (c.rgb >> 8) & 255, c.rgb & 255,
                     255 * c.alpha);
}

void add_symbol(Xml symbols, Shape shape, const Symbol& symbol, std::size_t number) {
  const auto add = [&](const char* type, const char* kind, const Xml::Attributes& options) {
    const Xml map =
        symbols.add("symbol", {{"type", type}, {"name", std::to_string(number)}, {"alpha", "1"}})
            .add("layer", {{"class", kind}, {"enabled", "1"}, {"pass", std::to_string(number)}})
            .add("Option", {{"type", "Map"}});
    for (const auto& [name, value] : options)
      map.add("Option", {{"type", "QString"}, {"name", name}, {"value", value}});
  };
  const std::string size = fmt::format("{}", symbol.size_mm);
  const std::string colour = rgba(symbol.colour);
  if (shape == Shape::kLine)
    add("line", "SimpleLine",
        {{"line_color", colour},
         {"line_width", size},
         {"use_custom_dash", symbol.dashed ? "1" : "0"},
         {"customdash", fmt::format("{};{}", kDashMm, kGapMm)},
         {"capstyle", "round"},
         {"joinstyle", "round"}});
  else if (shape == Shape::kPoint)
    add("marker", "SimpleMarker",
        {{"name", "circle"}, {"color", colour}, {"size", size}, {"outline_color", "28,28,28,255"}});
  else
    add("fill", "SimpleFill",
        {{"color", colour}, {"outline_color", rgba({symbol.colour.rgb})}, {"outline_width", size}});
}

/// Of towns the major ones are named, and an outline is labelled along its edge.
void add_labels(const Xml& layer, const VectorStyle& style) {
  const bool outline = style.shape == Shape::kPolygon;
  const bool steps = is_one_of(style.label_field, "step rank route");
  const std::string field = steps ? '"' + style.label_field + '"'
                                  : fmt::format(R"(regexp_replace("{}", ' ({})$', ''))",
                                                style.label_field, fmt::join(kCensusKinds, "|"));
  const Xml settings = layer.add("labeling", {{"type", "simple"}}).add("settings");
  settings
      .add("text-style",
           {{"isExpression", "1"},
            {"fontWeight", kUsualFontWeight},
            {"forcedBold", steps ? "1" : "0"},
            {"namedStyle", steps ? "Bold" : "Regular"},
            {"fieldName", outline || style.field != "class"
                              ? field
                              : fmt::format(R"(if("class" = 'major', {}, NULL))", field)},
            {"fontSize", steps ? "10" : "8"},
            {"textColor", "28,28,28,255"},
            {"textOpacity", "1"},
            {"allowHtml", "0"}})
      .add("text-buffer",
           {{"bufferDraw", "1"}, {"bufferSize", "0.7"}, {"bufferColor", "255,255,255,255"}});
  settings.add("placement", outline
                                ? Xml::Attributes{{"placement", "2"},
                                                  {"placementFlags", "1"},
                                                  {"repeatDistance", "120"},
                                                  {"repeatDistanceUnits", "MM"}}
                                : Xml::Attributes{{"placement", "0"},
                                                  {"dist", steps ? "2" : "1.2"},
                                                  {"priority", steps ? "10" : "5"},
                                                  {"geometryGeneratorEnabled", steps ? "1" : "0"},
                                                  {"geometryGenerator", "centroid($geometry)"},
                                                  {"geometryGeneratorType", "PointGeometry"}});
  settings.add("rendering", {{"drawLabels", "1"},
                             {"displayAll", steps ? "1" : "0"},
                             {"limitNumLabels", style.field.empty() ? "1" : "0"},
                             {"maxNumLabels", "40"},
                             {"obstacle", outline ? "0" : "1"}});
}

}  // namespace

std::string qgis_renderer(const VectorStyle& style) {
  const Xml layer;
  const Xml renderer = layer.add(
      "renderer-v2", style.field.empty()
                         ? Xml::Attributes{{"type", "singleSymbol"}}
                         : Xml::Attributes{{"type", "categorizedSymbol"},
                                           {"symbollevels", "1"},
                                           {"attr", style.rule ? style.expression : style.field}});
  const Xml categories = renderer.add("categories");
  const Xml symbols = renderer.add("symbols");
  for (std::size_t i = 0; i < style.symbols.size(); ++i) {
    add_symbol(symbols, style.shape, style.symbols[i], i);
    categories.add("category", {{"render", "true"},
                                {"symbol", std::to_string(i)},
                                {"value", style.symbols[i].value},
                                {"label", style.symbols[i].label}});
  }
  if (!style.label_field.empty()) add_labels(layer, style);
  if (style.opacity < 1) layer.add("layerOpacity").write(fmt::format("{}", style.opacity));
  return layer.text();
}

std::string qgis_renderer(const Ramp& ramp, std::size_t band) {
  require(!ramp.stops.empty(), "the ramp has no colours");
  const Xml layer;
  const std::string least = fmt::format("{}", ramp.stops.front().first);
  const std::string most = fmt::format("{}", ramp.stops.back().first);
  const Xml pipe = layer.add("pipe");
  const Xml shader =
      pipe.add("rasterrenderer", {{"type", "singlebandpseudocolor"},
                                  {"band", std::to_string(band + 1)},
                                  {"opacity", "1"},
                                  {"classificationMin", least},
                                  {"classificationMax", most}})
          .add("rastershader")
          .add("colorrampshader",
               {{"colorRampType", ramp.classes.empty() ? "INTERPOLATED" : "DISCRETE"},
                {"minimumValue", least},
                {"maximumValue", most}});
  for (std::size_t i = 0; i < ramp.stops.size(); ++i) {
    const auto& [value, colour] = ramp.stops[i];
    shader.add("item", {{"value", fmt::format("{}", value)},
                        {"label", ramp.classes.empty() ? ramp.label(value) : ramp.classes[i]},
                        {"color", fmt::format("#{:06x}", colour.rgb)},
                        {"alpha", fmt::format("{:.0f}", 255 * colour.alpha)}});
  }
  // A list, since a continuous legend would show bare numbers.
  shader.add("rampLegendSettings", {{"useContinuousLegend", ramp.unit.empty() ? "1" : "0"}});
  if (ramp.classes.empty())
    pipe.add("rasterresampler", {{"zoomedInResampler", "bilinear"}, {"maxOversampling", "2"}});
  return layer.text();
}

std::string qgis_hillshade(double exaggeration) {
  const Xml layer;
  const Xml pipe = layer.add("pipe");
  pipe.add("rasterrenderer", {{"type", "hillshade"},
                              {"band", "1"},
                              {"opacity", "0.4"},
                              {"azimuth", "315"},
                              {"angle", "45"},
                              {"zfactor", fmt::format("{:.2f}", exaggeration)}});
  // The shading is made on the cells and then enlarged. The other way round, each cell's edge would
  // show.
  pipe.add("rasterresampler", {{"zoomedInResampler", "cubic"},
                               {"zoomedOutResampler", "bilinear"},
                               {"maxOversampling", "2"}});
  pipe.add("resamplingStage").write("resamplingFilter");
  return layer.text();
}

std::string qml(const std::string& renderer) {
  const std::string document = fmt::format("{}{}</qgis>\n", kStyleStart, renderer);
  return document + seal_of(document);
}

bool is_own_style(const std::string& text) {
  const std::string document = text.substr(0, text.find('\n') + 1);
  // Version 0.1 wrote no seal.
  return text.starts_with(kStyleStart) &&
         (text == document || text == document + seal_of(document));
}

}  // namespace wend
