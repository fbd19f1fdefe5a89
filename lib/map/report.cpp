#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "map/answers.hpp"
#include "map/documents.hpp"
#include "map/figures.hpp"
#include "map/picture.hpp"
#include "map/report_tables.hpp"
#include "map/web_map.hpp"
#include "network/parameters.hpp"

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

Json object_in(const Metadata& metadata, const std::string& key) {
  const Json object = Json::parse(metadata.contains(key) ? metadata.at(key) : "", nullptr, false);
  return object.is_object() ? object : Json::object();
}

std::string paragraph(const std::string& text, const char* kind = "") {
  return text.empty() ? "" : fmt::format("<p{}>{}</p>\n", kind, escape_xml(text));
}

/// Of one path, or of several with spaces between them.
std::string without_folders(const std::string& paths) {
  std::vector<std::string> words = split(paths, ' ');
  for (std::string& word : words) word.erase(0, word.find_last_of('/', word.size() - 2) + 1);
  return join(words, " ");
}

/// The sections of a report, as its files are read into them.
class Sections {
 public:
  std::string answers;
  std::string results;
  std::string assumptions;
  Json data = Json::object();
  std::string coverage;
  std::string settings;

  void add_summary(const std::string& tool, const Json& summary) {
    if (summary.empty() || !is_new(summary.dump())) return;
    answers += paragraph(answer_of(tool, summary), R"( class="answer")");
    results += "<h2>" + escape_xml(heading_of(tool)) + "</h2>\n";
    Json values = Json::object();
    for (const auto& item : summary.items()) {
      const Json& value = item.value();
      if (is_told_elsewhere(item.key()) || value.empty()) continue;
      if (!value.is_array() || !value.front().is_object())
        values[item.key()] = value;
      else if (const std::string table = table_of(item.key(), value); is_new(table))
        (is_one_of(item.key(), "speeds prices") ? assumptions : results) += table;
    }
    results += values_of(values);
    for (const std::string& sentence : coverage_of(summary))
      if (is_new(sentence)) coverage += paragraph(sentence);
  }

  /// Files are named without their folders, which mean nothing to a reader elsewhere.
  void add_parameters(const std::string& tool, Json parameters) {
    for (const std::string& name : idle_options(tool, parameters)) parameters.erase(name);
    for (const std::string& name :
         split("dem boundary water settlement cover roads reference existing facilities people "
               "towns zones urban closed plan candidates speeds prices terrain network route",
               ' ')) {
      if (!parameters.contains(name) || !parameters[name].is_string()) continue;
      if (!is_one_of(name, "terrain network route")) data[name] = without_folders(parameters[name]);
      parameters.erase(name);
    }
    for (Json& value : parameters)
      if (const auto number =
              value.is_string() ? to_number(value.get<std::string>()) : std::nullopt)
        value = in_words(*number, 9);
    if (const std::string list = values_of(parameters); is_new(tool + list))
      settings += "<h3>wend " + escape_xml(tool) + "</h3>\n" + list;
  }

 private:
  bool is_new(const std::string& text) { return seen_.insert(text).second; }

  static bool is_told_elsewhere(const std::string& key) {
    return is_one_of(
        key,
        "routes route crs width height cell_size roads people_read people_placed people_left_out "
        "people_left_out_by_reason largest_left_out quantities cost cost_by_term by_class");
  }

  static std::vector<std::string> idle_options(const std::string& tool, const Json& parameters) {
    std::vector<std::string> names{"compress"};
    if (tool != "network") return names;
    NetworkOptions options;
    if (parameters.value("method", Json()).is_string()) options.method = parameters["method"];
    for (const Parameter& parameter : parameters_of(options))
      if (parameter.method != options.method) names.emplace_back(parameter.name);
    return names;
  }

  std::set<std::string> seen_;
};

std::string largest_towns(const Scene& scene) {
  for (const Scene::Vectors& vectors : scene.vectors) {
    const Layer& layer = vectors.layer;
    const auto name = layer.find({"name"});
    const auto people = layer.find({"population"});
    if (layer.name != "towns" || !name || !people || layer.features.empty()) continue;
    std::multimap<double, std::string, std::greater<>> towns;
    for (const Feature& town : layer.features)
      towns.emplace(number_in(town.values[*people]).value_or(0), to_text(town.values[*name]));
    Json rows;
    for (const auto& [count, title] : towns)
      if (rows.size() < 10) rows.push_back({{"town", title}, {"population", count}});
    return table_of("largest_towns", rows);
  }
  return {};
}

/// For paper, and for a browser that runs no script.
std::string still_map(const Scene& scene, int size) {
  constexpr std::size_t kMostBytes = 1'500'000;
  for (size = std::min(size, 1300);; size = size * 4 / 5)
    if (std::string png = base64(draw_map(scene, size)); png.size() <= kMostBytes) return png;
}
}  // namespace

std::string html_report(const Scene& scene, int map_size) {
  Sections parts;
  parts.answers = paragraph(network_answer(scene), R"( class="answer")");
  for (const auto& [path, metadata] : scene.sources) {
    if (!metadata.contains("WEND_TOOL")) {
      parts.data["other_layers"].push_back(std::filesystem::path(path).filename().string());
      continue;
    }
    parts.add_summary(metadata.at("WEND_TOOL"), object_in(metadata, "WEND_SUMMARY"));
    parts.add_parameters(metadata.at("WEND_TOOL"), object_in(metadata, "WEND_PARAMETERS"));
  }
  if (!parts.assumptions.empty()) parts.assumptions.insert(0, "<h2>Assumptions</h2>\n");
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,"><title>{tab}</title>
<style>{leaflet_style}{style}</style></head><body>
<header><h1>{title}</h1>
{answers}</header>
<div id="map"></div><img id="still" alt="The map" src="data:image/png;base64,{still}">
<noscript><style>#map, .screen {{ display: none; }} #still {{ display: block; }}</style></noscript>
<aside><div id="legend"></div><p class="screen">Click a road or a place on the map for its details.</p>
{results}{assumptions}<h2>Inputs</h2>
{data}{coverage}<p>The map's coordinate system is {crs}.</p>{towns}
<details><summary>Technical settings</summary>
{settings}</details><footer>{credits}Made with Wend {version}.</footer></aside>
<script id="data" type="application/json">{map}</script>
<script>{notice}{leaflet}</script>
<script>{script}</script></body></html>
)",
      fmt::arg("tab", escape_xml(scene.title.empty() ? "Wend report" : scene.title)),
      fmt::arg("title", escape_xml(title_of(scene))), fmt::arg("leaflet_style", kLeafletStyle),
      fmt::arg("style", kReportStyle), fmt::arg("answers", parts.answers),
      fmt::arg("still", still_map(scene, map_size)), fmt::arg("results", parts.results),
      fmt::arg("assumptions", parts.assumptions), fmt::arg("data", values_of(parts.data)),
      fmt::arg("coverage", parts.coverage), fmt::arg("crs", escape_xml(describe_crs(scene.crs))),
      fmt::arg("towns", largest_towns(scene)), fmt::arg("settings", parts.settings),
      fmt::arg("credits",
               credits().empty() ? "" : "Data: " + escape_xml(join(credits(), "; ")) + ". "),
      fmt::arg("version", version()), fmt::arg("map", web_map(scene, map_size)),
      fmt::arg("notice", kLeafletNotice), fmt::arg("leaflet", kLeafletScript),
      fmt::arg("script", kReportScript));
}

}  // namespace wend
