#include "tools/reach_paths.hpp"

#include <set>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/report.hpp"
#include "io/access_products.hpp"
#include "io/file.hpp"
#include "reach/pairs.hpp"

namespace wend {

namespace {
float limit_of(const ReachRequest& request) {
  return request.limit ? static_cast<float>(*request.limit) : kUnreached;
}

Layer empty_paths_layer() {
  using enum Field::Type;
  return {"paths",
          Shape::kLine,
          {{"id", kInteger},
           {"name"},
           {"cost", kReal},
           {"length_m", kReal},
           {"ascent_m", kReal},
           {"descent_m", kReal}}};
}

Feature path_feature(int id, const std::string& name, const FoundPath& path, const Frame& frame) {
  Line line = frame.line(path.cells);
  if (line.size() == 1) line.push_back(line.front());
  return {.values = {id, name, path.cost, length(line), path.ascent_m, path.descent_m},
          .lines = {std::move(line)}};
}

void note_any_at_sources(std::span<const Location> sources,
                         std::span<const Location> destinations) {
  std::set<Cell> starts;
  for (const Location& source : sources) starts.insert(source.cells.begin(), source.cells.end());
  const auto count = std::ranges::count_if(destinations, [&](const Location& destination) {
    return std::ranges::any_of(destination.cells, [&](Cell c) { return starts.contains(c); });
  });
  if (count > 0)
    note(
        "{} of the {} destinations are also sources, so they cost nothing to reach; `matrix` gives "
        "the path between each pair",
        count, destinations.size());
}
}  // namespace

Summary paths_to_destinations(const ReachRequest& request, const Search& search, const Frame& frame,
                              std::span<const Location> sources,
                              std::span<const Location> destinations) {
  Layer layer = empty_paths_layer();
  std::vector<std::string> unreached;
  std::vector<Summary> rows;
  for (const Location& destination : destinations) {
    const FoundPath path = cheapest_path(search, destination.cells, limit_of(request));
    if (path.cells.empty()) {
      unreached.push_back(destination.name);
      continue;
    }
    layer.features.push_back(path_feature(destination.id, destination.name, path, frame));
    rows.push_back(Summary()
                       .add("name", destination.name)
                       .add("cost", path.cost)
                       .add("length_m", length(layer.features.back().lines)));
  }
  note_any_at_sources(sources, destinations);
  if (!request.paths.empty()) write_layers(request.paths, frame.crs, {layer});
  return Summary().add("destinations", rows).add("unreachable", unreached);
}

Summary paths_between_pairs(const ReachRequest& request, const Surface& surface, const Frame& frame,
                            std::span<const Location> sources,
                            std::span<const Location> destinations) {
  constexpr double kRowBytes = 500;
  const double path_bytes =
      request.paths.empty() ? 0 : 3.0 * sizeof(Point) * (frame.width + frame.height) / 4;
  plan_more_memory(
      static_cast<double>(sources.size() * destinations.size()) * (kRowBytes + path_bytes),
      "a matrix of so many pairs", "give fewer places, or leave out `paths`");
  plan_thread_memory(Search::bytes_per_cell(Search::Keep::kPaths) * frame.cells());
  std::vector<Path> ends;
  for (const Location& destination : destinations) ends.push_back(destination.cells);
  Layer table{
      "matrix", Shape::kLine, {{"from"}, {"to"}, {"cost"}, {"km"}, {"ascent_m"}, {"descent_m"}}};
  Layer layer = empty_paths_layer();
  layer.fields.insert(layer.fields.end(), {{"from"}, {"to"}});
  table.features.resize(sources.size() * ends.size());
  layer.features.resize(request.paths.empty() ? 0 : table.features.size());
  PerThread<Search> searches;
  Team().distribute("sources", sources.size(), [&](std::size_t source) {
    const std::vector<FoundPath> paths =
        paths_from(searches.local(surface), sources[source].cells, ends, limit_of(request));
    for (std::size_t i = 0; i < paths.size(); ++i) {
      const std::size_t row = source * paths.size() + i;
      const FoundPath& path = paths[i];
      const std::string& from = (request.towards ? destinations[i] : sources[source]).name;
      const std::string& to = (request.towards ? sources[source] : destinations[i]).name;
      std::vector<Value>& values = table.features[row].values = {from, to};
      if (!path.cells.empty())
        values.insert(values.end(), {path.cost, length(frame.line(path.cells)) / 1000,
                                     path.ascent_m, path.descent_m});
      values.resize(table.fields.size());
      if (request.paths.empty() || path.cells.size() < 2) continue;
      layer.features[row] =
          path_feature(static_cast<int>(row) + 1, fmt::format("{} to {}", from, to), path, frame);
      layer.features[row].values.insert(layer.features[row].values.end(), {from, to});
    }
  });
  write_file(request.matrix, csv_of(table));
  std::erase_if(layer.features, [](const Feature& path) { return path.lines.empty(); });
  if (!request.paths.empty()) write_layers(request.paths, frame.crs, {layer});
  const auto without = std::ranges::count_if(
      table.features, [](const Feature& row) { return !number_in(row.values.back()); });
  if (without > 0)
    note("{} of the {} pairs have no path, and empty cells in the matrix", without,
         table.features.size());
  return Summary().add("pairs", table.features.size()).add("unreachable_pairs", without);
}

}  // namespace wend
