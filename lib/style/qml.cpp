#include "style/qml.hpp"

#include <fmt/format.h>

#include "core/random.hpp"
#include "core/text.hpp"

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

std::string symbol_xml(Shape shape, const Symbol& symbol, std::size_t number) {
  const auto wrap = [&](const char* type, const char* kind,
                        const std::vector<std::pair<const char*, std::string>>& options) {
    std::string body;
    for (const auto& [name, value] : options)
      body += fmt::format(R"(<Option type="QString" name="{}" value="{}"/>)", name, value);
    return fmt::format(
        R"(<symbol type="{}" name="{}" alpha="1"><layer class="{}" enabled="1" pass="{}"><Option type="Map">{}</Option></layer></symbol>)",
        type, number, kind, number, body);
  };
  const std::string size = fmt::format("{}", symbol.size_mm);
  const std::string colour = rgba(symbol.colour);
  if (shape == Shape::kLine)
    return wrap("line", "SimpleLine",
                {{"line_color", colour},
                 {"line_width", size},
                 {"capstyle", "round"},
                 {"joinstyle", "round"}});
  if (shape == Shape::kPoint)
    return wrap(
        "marker", "SimpleMarker",
        {{"name", "circle"}, {"color", colour}, {"size", size}, {"outline_color", "28,28,28,255"}});
  return wrap(
      "fill", "SimpleFill",
      {{"color", colour}, {"outline_color", rgba({symbol.colour.rgb})}, {"outline_width", size}});
}
}  // namespace

std::string qgis_renderer(const VectorStyle& style) {
  std::string symbols;
  std::string categories;
  for (std::size_t i = 0; i < style.symbols.size(); ++i) {
    const Symbol& symbol = style.symbols[i];
    symbols += symbol_xml(style.shape, symbol, i);
    categories += fmt::format(R"(<category render="true" symbol="{}" value="{}" label="{}"/>)", i,
                              escape_xml(symbol.value), escape_xml(symbol.label));
  }
  std::string xml =
      style.field.empty()
          ? fmt::format(R"(<renderer-v2 type="singleSymbol"><symbols>{}</symbols></renderer-v2>)",
                        symbols)
          : fmt::format(
                R"(<renderer-v2 type="categorizedSymbol" symbollevels="1" attr="{}"><categories>{}</categories><symbols>{}</symbols></renderer-v2>)",
                style.field, categories, symbols);
  if (!style.label_field.empty())
    xml += fmt::format(
        R"xml(<labeling type="simple"><settings><text-style isExpression="1" fieldName="if(&quot;class&quot; = 'major', &quot;{}&quot;, NULL)" )xml"
        R"(fontSize="8" textColor="28,28,28,255" textOpacity="1" allowHtml="0"><text-buffer bufferDraw="1" bufferSize="0.7" bufferColor="255,255,255,255"/>)"
        R"(</text-style><placement placement="0" dist="1.2"/><rendering drawLabels="1"/></settings></labeling>)",
        style.label_field);
  return xml;
}

std::string qgis_renderer(const Ramp& ramp, std::size_t band) {
  std::string items;
  for (const auto& [value, colour] : ramp.stops)
    items += fmt::format(R"(<item value="{0}" label="{0:.4g}" color="#{1:06x}" alpha="{2:.0f}"/>)",
                         value, colour.rgb, 255 * colour.alpha);
  return fmt::format(
      R"(<pipe><rasterrenderer type="singlebandpseudocolor" band="{0}" opacity="1" classificationMin="{1}" classificationMax="{2}">)"
      R"(<rastershader><colorrampshader colorRampType="INTERPOLATED" minimumValue="{1}" maximumValue="{2}">{3}</colorrampshader></rastershader></rasterrenderer></pipe>)",
      band + 1, ramp.stops.front().first, ramp.stops.back().first, items);
}

std::string qgis_hillshade() {
  return R"(<pipe><rasterrenderer type="hillshade" band="1" opacity="0.3" azimuth="315" angle="45" zfactor="1"/></pipe>)";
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
