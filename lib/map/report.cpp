#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "map/documents.hpp"
#include "map/picture.hpp"

namespace wend {

namespace {
using Json = nlohmann::ordered_json;

std::string cell(const Json& value) {
  if (value.is_number_float()) {
    const double number = value.get<double>();
    return number == std::round(number) || number > 100 ? fmt::format("{:.0f}", number)
                                                        : fmt::format("{:.3f}", number);
  }
  return escape_xml(value.is_string() ? value.get<std::string>() : value.dump());
}

std::string table_of_rows(const Json& rows) {
  std::string html = "<table><tr>";
  for (const auto& column : rows.front().items())
    html += "<th>" + escape_xml(column.key()) + "</th>";
  for (const Json& row : rows) {
    html += "</tr>\n<tr>";
    for (const auto& column : rows.front().items())
      html += "<td>" + (row.contains(column.key()) ? cell(row[column.key()]) : "") + "</td>";
  }
  return html + "</tr></table>\n";
}

/// A JSON object: its lists of rows as tables, then its other values.
std::string tables_of(const Metadata& metadata, const std::string& key) {
  const Json object = Json::parse(metadata.contains(key) ? metadata.at(key) : "", nullptr, false);
  if (!object.is_object()) return {};
  std::string tables;
  std::string values;
  for (const auto& item : object.items()) {
    const Json& value = item.value();
    if (value.is_array() && !value.empty() && value.front().is_object())
      tables += table_of_rows(value);
    else
      values +=
          fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escape_xml(item.key()), cell(value));
  }
  return tables + "<dl>" + values + "</dl>\n";
}

std::string largest_towns(const Layer& layer) {
  const auto name = layer.find({"name"});
  const auto people = layer.find({"population"});
  if (layer.name != "towns" || !name || !people || layer.features.empty()) return {};
  std::multimap<double, std::string, std::greater<>> towns;
  for (const Feature& town : layer.features)
    towns.emplace(number_in(town.values[*people]).value_or(0), to_text(town.values[*name]));
  Json rows;
  for (const auto& [count, title] : towns)
    if (rows.size() < 10) rows.push_back({{"town", title}, {"population", count}});
  return "<h2>Largest towns</h2>\n" + table_of_rows(rows);
}
}  // namespace

std::string html_report(const Scene& scene, int map_size) {
  std::string results;
  std::string inputs;
  for (const auto& [path, metadata] : scene.sources) {
    const std::string name = escape_xml(std::filesystem::path(path).filename().string());
    if (metadata.contains("WEND_SUMMARY"))
      results += fmt::format("<h2>Scores: {}</h2>\n{}", name, tables_of(metadata, "WEND_SUMMARY"));
    const std::string tool = metadata.contains("WEND_TOOL")
                                 ? ", made by wend " + escape_xml(metadata.at("WEND_TOOL"))
                                 : "";
    inputs += fmt::format("<h3>{}{}</h3>\n{}", name, tool, tables_of(metadata, "WEND_PARAMETERS"));
  }
  for (const Scene::Vectors& vectors : scene.vectors)
    if (const std::string towns = largest_towns(vectors.layer); !towns.empty()) {
      results += towns;
      break;
    }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{0}</title>
<style>
body {{ font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }}
img {{ max-width: 100%; max-height: 95vh; }}
table {{ border-collapse: collapse; }}
th, td {{ padding: .25rem .8rem; border-bottom: 1px solid #ddd; text-align: right; }}
dl {{ columns: 18rem; }} dl div {{ display: flex; gap: .6rem; overflow-wrap: anywhere; }}
dt {{ color: #666; flex: none; }} dd {{ margin: 0; }}
</style></head><body>
<h1>{0}</h1>
<img alt="Map" src="data:image/png;base64,{1}">
<p>{2}</p>
{3}<h2>Parameters</h2>
{4}</body></html>
)",
                     escape_xml(scene.title.empty() ? "Wend report" : scene.title),
                     base64(draw_map(scene, map_size)), escape_xml(describe_crs(scene.crs)),
                     results, inputs);
}

}  // namespace wend
