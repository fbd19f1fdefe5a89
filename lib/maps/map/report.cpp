#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "core/credits.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "io/crs.hpp"
#include "io/file.hpp"
#include "io/json.hpp"
#include "map/answers.hpp"
#include "map/arrangement.hpp"
#include "map/districts.hpp"
#include "map/documents.hpp"
#include "map/figures.hpp"
#include "map/labels.hpp"
#include "map/picture.hpp"
#include "map/report_tables.hpp"
#include "map/route_tables.hpp"
#include "map/web_map.hpp"
#include "network/parameters.hpp"

namespace wend {

namespace {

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
constexpr const char* kDetailsScript =
#include "embedded/details.js.inc"
    ;
constexpr const char* kReportStyle =
#include "embedded/report.css.inc"
    ;

std::string paragraph(const std::string& text, const char* kind = "") {
  return text.empty() ? "" : fmt::format("<p{}>{}</p>\n", kind, escape_xml(text));
}

/// Folders mean nothing to a reader elsewhere.
std::string file_name(const std::string& source) {
  const std::filesystem::path path = Source(source).path;
  return (path.has_filename() ? path : path.parent_path()).filename().string();
}

/// The files of a run by their options. An older file has only the options' text.
Json files_of(const Json& parameters) {
  if (const auto files = parameters.find("files"); files != parameters.end() && files->is_object())
    return *files;
  Json files = Json::object();
  for (const std::string& name :
       split("dem boundary water settlement cover roads reference existing facilities people towns "
             "zones urban closed plan candidates speeds prices terrain network route",
             ' '))
    if (parameters.contains(name) && parameters[name].is_string()) files[name] = {parameters[name]};
  return files;
}

/// The layer whose features a table of a file lists, in their order.
RowLinks links_for(const Scene& scene, const std::string& path, const std::string& key,
                   std::size_t rows) {
  const std::string name = key == "structures"     ? "roads"
                           : key == "alternatives" ? "routes"
                           : key == "by_zone"      ? "zones"
                                                   : key;
  const std::string stem = std::filesystem::path(Source(path).path).replace_extension().string();
  for (const bool own_file : {true, false})
    for (std::size_t i = 0; i < scene.vectors.size(); ++i) {
      const auto& [file, crs, layer, style] = scene.vectors[i];
      // Several files of one study share their facilities.
      if (layer.name != name ||
          !(own_file ? file == Source(path).path || file == stem + "_layers.gpkg"
                     : name == "facilities"))
        continue;
      RowLinks links{i};
      const auto structure = key == "structures" ? layer.find({"structure"}) : std::nullopt;
      for (std::size_t k = 0; k < layer.features.size(); ++k)
        if (!structure || to_text(layer.features[k].values[*structure]) != "surface")
          links.features.push_back(k);
      // A last row may stand for the roads in no zone.
      if (links.features.size() == rows ||
          (key == "by_zone" && links.features.size() + 1 == rows)) {
        if (key == "by_zone") links.picture = draw_districts(layer, style, scene);
        return links;
      }
    }
  return {};
}

/// The sections of a report, as its files are read into them.
class Sections {
 public:
  explicit Sections(const Scene& scene) : scene_(scene) {}

  std::string scores;  ///< These answers open the report.
  std::string networks;
  std::string answers;
  std::string results;
  std::string assumptions;
  Json data = Json::object();
  std::string coverage;
  std::string settings;

  void add_file(const std::string& role, const std::string& source) {
    if (is_new("file " + role + source)) data[role].push_back(file_name(source));
  }

  void add_inputs(const Metadata& metadata) {
    const Json files = files_of(object_in(metadata, "WEND_PARAMETERS"));
    for (const auto& option : files.items())
      for (const Json& file : option.value())
        if (file.is_string()) add_file(option.key(), file);
  }

  void add_run(const std::string& path, const Metadata& metadata) {
    const std::string& tool = metadata.at("WEND_TOOL");
    const Json summary = object_in(metadata, "WEND_SUMMARY");
    const Json parameters = object_in(metadata, "WEND_PARAMETERS");
    if (!is_new(json_text(summary) + json_text(parameters))) return;
    const std::string name = run_name(path, metadata);
    const Json files = files_of(parameters);
    if (std::string answer = summary.empty() ? "" : answer_of(tool, summary); !answer.empty()) {
      if (files.contains("closed"))
        answer += fmt::format(" The closures in {} apply.", file_name(files["closed"].at(0)));
      if (!name.empty()) answer.insert(0, name + ": ");
      for (const std::string& part : split(answer, '\n'))
        (tool == "score" ? scores : answers) += paragraph(part, R"( class="answer")");
    }
    if (const std::string answer = network_answer(scene_, Source(path).path); !answer.empty())
      networks += paragraph(name.empty() ? answer : name + ": " + answer, R"( class="answer")");
    const std::string suffix = name.empty() ? "" : " (" + escape_xml(name) + ")";
    if (!summary.empty())
      add_summary(path,
                  "<h2>" + escape_xml(tool == "route" ? "Road design" : heading_of(tool)) + suffix +
                      "</h2>\n",
                  tool, tool == "route" ? with_all_routes(summary) : summary);
    if (const std::string list = values_of(settings_of(tool, parameters, files));
        is_new(tool + list))
      settings += "<h3>wend " + escape_xml(tool) + suffix + "</h3>\n" + list;
  }

 private:
  bool is_new(const std::string& text) { return seen_.insert(text).second; }

  /// Empty unless the report has another run of the same tool.
  std::string run_name(const std::string& path, const Metadata& own) const {
    for (const auto& [other, metadata] : scene_.sources)
      if (metadata != own && metadata.contains("WEND_TOOL") &&
          metadata.at("WEND_TOOL") == own.at("WEND_TOOL"))
        return name_of_file(scene_, path);
    return {};
  }

  void add_summary(const std::string& path, const std::string& heading, const std::string& tool,
                   const Json& summary) {
    const Run run{tool, currency_of(summary)};
    results += heading;
    Json values = Json::object();
    for (const auto& item : summary.items()) {
      const Json& value = item.value();
      if (is_told_elsewhere(item.key()) || value.empty()) continue;
      if (!value.is_array() || !value.front().is_object())
        values[item.key()] = value;
      else if (item.key() == "routes" && summary.contains("alternatives"))
        continue;
      else if (const std::string table = table_of(
                   item.key(), value, run, links_for(scene_, path, item.key(), value.size()));
               !is_one_of(item.key(), "speeds prices"))
        results += table;
      else if (is_new(table))
        assumptions += table;
    }
    results += values_of(values, run);
    for (const std::string& sentence : coverage_of(summary))
      if (is_new(sentence)) coverage += paragraph(sentence);
  }

  static Json settings_of(const std::string& tool, Json parameters, const Json& files) {
    for (const std::string& name : idle_options(tool, parameters)) parameters.erase(name);
    for (const auto& option : files.items()) parameters.erase(option.key());
    for (Json& value : parameters)
      if (const auto number =
              value.is_string() ? to_number(value.get<std::string>()) : std::nullopt)
        value = in_words(*number, 9);
    return parameters;
  }

  static bool is_told_elsewhere(const std::string& key) {
    return is_one_of(
        key,
        "route crs width height cell_size roads people_read people_placed people_left_out "
        "people_left_out_by_reason largest_left_out quantities cost cost_by_term by_class "
        "unmapped");
  }

  static std::vector<std::string> idle_options(const std::string& tool, const Json& parameters) {
    std::vector<std::string> names{"compress", "files"};
    if (tool != "network") return names;
    NetworkOptions options;
    if (parameters.value("method", Json()).is_string()) options.method = parameters["method"];
    for (const Parameter& parameter : parameters_of(options))
      if (parameter.method != options.method) names.emplace_back(parameter.name);
    return names;
  }

  const Scene& scene_;
  std::set<std::string> seen_;
};

std::string largest_towns(const Scene& scene) {
  for (std::size_t i = 0; i < scene.vectors.size(); ++i) {
    const Layer& layer = scene.vectors[i].layer;
    const auto name = layer.find({"name"});
    const auto people = layer.find({"population"});
    if (layer.name != "towns" || !name || !people || layer.features.empty()) continue;
    Json rows;
    RowLinks links{i};
    for (const int town : label_order(layer)) {
      if (rows.size() == 10) break;
      const auto& values = layer.features[town].values;
      rows.push_back({{"town", to_text(values[*name])},
                      {"population", number_in(values[*people]).value_or(0)}});
      links.features.push_back(town);
    }
    return table_of("largest_towns", rows, {}, links);
  }
  return {};
}

std::string credits_html() {
  std::string html = credits().empty() ? "" : "Data: " + escape_xml(join(credits(), "; ")) + ". ";
  const std::string address = kOpenStreetMapAddress;
  if (const std::size_t at = html.find(address); at != std::string::npos)
    html.replace(at, address.size(), fmt::format(R"(<a href="https://www.{0}">{0}</a>)", address));
  return html;
}

/// For paper, and for a browser that runs no script.
std::string still_map(const Scene& scene, int size) {
  constexpr std::size_t kMostBytes = 1'500'000;
  for (size = std::min(size, 1300);; size = size * 4 / 5)
    if (std::string png = base64(draw_for_paper(scene, size, Format::kPng));
        png.size() <= kMostBytes)
      return png;
}
}  // namespace

std::string html_report(const Scene& scene, int map_size) {
  Sections parts(scene);
  for (const Scene::Raster& raster : scene.rasters)
    parts.answers += paragraph(likelihood_answer(raster), R"( class="answer")");
  auto runs = scene.sources;
  std::ranges::stable_sort(runs, {}, [](const auto& run) { return subject_rank(run.second); });
  for (const auto& [path, metadata] : runs)
    if (metadata.contains("WEND_TOOL")) parts.add_run(path, metadata);
  for (const auto& [path, metadata] : scene.sources) parts.add_inputs(metadata);
  for (const auto& [path, metadata] : scene.sources)
    if (!path.ends_with("_layers.gpkg")) parts.add_file("shown_on_the_map", path);
  if (!parts.assumptions.empty()) parts.assumptions.insert(0, "<h2>Assumptions</h2>\n");
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,"><title>{tab}</title>
<style>{leaflet_style}{style}</style></head><body>
<header><h1>{title}</h1>
{answers}</header>
<div id="map" role="application" aria-label="Map. The arrow keys move it, and Enter opens what is at its centre."></div><img id="still" alt="The map" src="data:image/png;base64,{still}">
<noscript><style>#map, .screen {{ display: none; }} #still {{ display: block; }}</style></noscript>
<aside><div id="legend"></div><p class="screen">Click anything on the map for its details, or a row of a table to see it on the map.</p>
<form id="find" class="screen"><label>Layer <select name="layer"></select></label> <label>Feature <select name="feature"></select></label> <button>Open</button></form>
{results}{assumptions}<h2>Inputs</h2>
{data}{coverage}<p>The map's coordinate system is {crs}.</p>{towns}
<details><summary>Technical settings</summary>
{settings}</details><footer>{credits}Made with Wend {version}.</footer></aside>
<script id="data" type="application/json">{map}</script>
<script>{notice}{leaflet}</script>
<script>{script}{details}</script></body></html>
)",
      fmt::arg("tab", escape_xml(scene.title.empty() ? "Wend report" : scene.title)),
      fmt::arg("title", escape_xml(title_of(scene))), fmt::arg("leaflet_style", kLeafletStyle),
      fmt::arg("style", kReportStyle),
      fmt::arg("answers", parts.scores + parts.networks + parts.answers),
      fmt::arg("still", still_map(scene, map_size)), fmt::arg("results", parts.results),
      fmt::arg("assumptions", parts.assumptions), fmt::arg("data", values_of(parts.data)),
      fmt::arg("coverage", parts.coverage), fmt::arg("crs", escape_xml(describe_crs(scene.crs))),
      fmt::arg("towns", largest_towns(scene)), fmt::arg("settings", parts.settings),
      fmt::arg("credits", credits_html()), fmt::arg("details", kDetailsScript),
      fmt::arg("version", version()), fmt::arg("map", web_map(scene, map_size)),
      fmt::arg("notice", kLeafletNotice), fmt::arg("leaflet", kLeafletScript),
      fmt::arg("script", kReportScript));
}

}  // namespace wend
