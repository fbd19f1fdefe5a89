#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "map/answers.hpp"
#include "map/documents.hpp"
#include "map/plot.hpp"
#include "map/web_map.hpp"

namespace wend {

namespace {
using Json = nlohmann::ordered_json;

constexpr const char* kLeafletScript =
#include "embedded/leaflet.js.inc"
    ;
/// Its licence asks that this stay with each copy.
constexpr const char* kLeafletNotice = R"(/* Leaflet, https://leafletjs.com
Copyright (c) Volodymyr Agafonkin. Copyright (c) 2010-2011, CloudMade. All rights reserved.
BSD 2-Clause License. Redistribution and use in source and binary forms, with or without
modification, are permitted provided that the following conditions are met:
1. Redistributions of source code must retain the above copyright notice, this list of conditions
and the following disclaimer.
2. Redistributions in binary form must reproduce the above copyright notice, this list of conditions
and the following disclaimer in the documentation and/or other materials provided with the
distribution.
THIS SOFTWARE IS PROVIDED BY THE COPYRIGHT HOLDERS AND CONTRIBUTORS "AS IS" AND ANY EXPRESS OR
IMPLIED WARRANTIES, INCLUDING, BUT NOT LIMITED TO, THE IMPLIED WARRANTIES OF MERCHANTABILITY AND
FITNESS FOR A PARTICULAR PURPOSE ARE DISCLAIMED. IN NO EVENT SHALL THE COPYRIGHT HOLDER OR
CONTRIBUTORS BE LIABLE FOR ANY DIRECT, INDIRECT, INCIDENTAL, SPECIAL, EXEMPLARY, OR CONSEQUENTIAL
DAMAGES (INCLUDING, BUT NOT LIMITED TO, PROCUREMENT OF SUBSTITUTE GOODS OR SERVICES; LOSS OF USE,
DATA, OR PROFITS; OR BUSINESS INTERRUPTION) HOWEVER CAUSED AND ON ANY THEORY OF LIABILITY, WHETHER
IN CONTRACT, STRICT LIABILITY, OR TORT (INCLUDING NEGLIGENCE OR OTHERWISE) ARISING IN ANY WAY OUT OF
THE USE OF THIS SOFTWARE, EVEN IF ADVISED OF THE POSSIBILITY OF SUCH DAMAGE. */
)";
constexpr const char* kLeafletStyle =
#include "embedded/leaflet.css.inc"
    ;
constexpr const char* kReportScript =
#include "embedded/report.js.inc"
    ;
constexpr const char* kReportStyle =
#include "embedded/report.css.inc"
    ;

std::string cell(const Json& value) { return escape_xml(figure_of(value)); }

std::string table_of_rows(const Json& rows) {
  std::string html = "<table><tr>";
  for (const auto& column : rows.front().items())
    html += "<th>" + escape_xml(heading_of(column.key())) + "</th>";
  for (const Json& row : rows) {
    html += "</tr>\n<tr>";
    for (const auto& column : rows.front().items())
      html += "<td>" + (row.contains(column.key()) ? cell(row[column.key()]) : "") + "</td>";
  }
  return html + "</tr></table>\n";
}

/// The lists that are plots: one column along the axis, and shares in the others.
std::string plot_of(const std::string& key, const Json& rows) {
  const bool confidence = key == "by_confidence";
  if (!confidence && key != "curve") return {};
  const char* along = confidence ? "share" : "minutes";
  std::vector<Series> curves{{confidence ? "precision" : "before", {0x087f3c}, {}},
                             {confidence ? "recall" : "after", {0xc2281e}, {}}};
  for (Series& curve : curves)
    for (const Json& row : rows)
      if (row.contains(curve.label) && row[curve.label].is_number() && row.contains(along) &&
          row[along].is_number())
        curve.points.push_back({row[along].get<double>(), row[curve.label].get<double>()});
  std::erase_if(curves, [](const Series& curve) { return curve.points.empty(); });
  if (!confidence && curves.size() == 1) curves[0].label = "people within";
  return plot_shares(curves, confidence ? "share of the length, surest first" : "minutes");
}

/// A JSON object: its lists of rows as tables, then its other values.
std::string tables_of(const Metadata& metadata, const std::string& key) {
  const Json object = Json::parse(metadata.contains(key) ? metadata.at(key) : "", nullptr, false);
  if (!object.is_object()) return {};
  std::string tables;
  std::string values;
  for (const auto& item : object.items()) {
    const Json& value = item.value();
    if (item.key() == "routes") continue;
    if (value.is_array() && !value.empty() && value.front().is_object())
      tables +=
          (item.key() == "scores" ? "" : "<h3>" + escape_xml(heading_of(item.key())) + "</h3>") +
          plot_of(item.key(), value) + (item.key() == "curve" ? "" : table_of_rows(value));
    else
      values += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n",
                            escape_xml(heading_of(item.key())), cell(value));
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
  std::string answers;
  std::string results;
  std::string inputs;
  std::set<std::string> shown;
  for (const auto& [path, metadata] : scene.sources) {
    const std::string name = escape_xml(std::filesystem::path(path).filename().string());
    const std::string maker = metadata.contains("WEND_TOOL") ? metadata.at("WEND_TOOL") : "";
    if (metadata.contains("WEND_SUMMARY") && shown.insert(metadata.at("WEND_SUMMARY")).second) {
      const std::string answer =
          answer_of(maker, Json::parse(metadata.at("WEND_SUMMARY"), nullptr, false));
      if (!answer.empty()) answers += "<p class=\"answer\">" + escape_xml(answer) + "</p>\n";
      results += fmt::format("<h2>{}: {}</h2>\n{}", escape_xml(heading_of(maker)), name,
                             tables_of(metadata, "WEND_SUMMARY"));
    }
    const std::string tool = maker.empty() ? "" : ", made by wend " + escape_xml(maker);
    inputs += fmt::format("<h3>{}{}</h3>\n{}", name, tool, tables_of(metadata, "WEND_PARAMETERS"));
  }
  for (const Scene::Vectors& vectors : scene.vectors)
    if (const std::string towns = largest_towns(vectors.layer); !towns.empty()) {
      results += towns;
      break;
    }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,"><title>{0}</title>
<style>{1}{2}</style></head><body>
<div id="map"><noscript>The map needs JavaScript.</noscript></div>
<aside><h1>{0}</h1>
{11}<p>{3}. Click a road or a town for its fields.</p><div id="legend"></div>
{4}<h2>Inputs and settings</h2>
{5}<footer>{9}</footer></aside>
<script id="data" type="application/json">{6}</script>
<script>{10}{7}</script>
<script>{8}</script></body></html>
)",
                     escape_xml(scene.title.empty() ? "Wend report" : scene.title), kLeafletStyle,
                     kReportStyle, escape_xml(describe_crs(scene.crs)), results, inputs,
                     web_map(scene, map_size), kLeafletScript, kReportScript,
                     credits().empty() ? "" : "Data: " + escape_xml(join(credits(), "; ")),
                     kLeafletNotice, answers);
}

}  // namespace wend
