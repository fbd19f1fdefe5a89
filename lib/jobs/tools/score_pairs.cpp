#include <map>

#include "core/report.hpp"
#include "core/text.hpp"
#include "io/osm.hpp"
#include "recognise/contents.hpp"
#include "score/deviation.hpp"
#include "score/pieces.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
/// A file's lines by the value of a field. The paths of `wend reach` have only a `name`, which
/// stands in for a field that a file lacks.
std::map<std::string, Lines> lines_by_name(const std::string& source, const std::string& field,
                                           const std::string& crs) {
  const Layer layer = is_osm(source)
                          ? read_tagged(source, {crs}, nullptr, Shape::kLine, field, "*", "")
                          : layer_for(source, {crs}, Role::kRoads, {{Shape::kLine}, "roads"});
  const auto own = layer.find({field});
  const auto column = own ? own : layer.find({"name"});
  if (!column)
    throw Error("{} has no field '{}' to pair its lines by; it has: {}", source, field,
                layer.field_names());
  if (!own) note("{} has no field '{}', so its lines are paired by their name", source, field);
  std::map<std::string, Lines> named;
  for (const Feature& feature : layer.features)
    if (const std::string name = trim(to_text(feature.values[*column])); !name.empty())
      for (const Line& line : feature.lines)
        if (length(line) > 0) named[name].push_back(line);
  return named;
}

Summary pair_figures(const ScoredLengths& lengths, double deviation_m) {
  return Summary()
      .add("km", lengths.generated_m / 1000)
      .add("real_km", lengths.real_m / 1000)
      .add("deviation_m", deviation_m)
      .add("precision", lengths.score().precision)
      .add("recall", lengths.score().recall);
}
}  // namespace

Summary score_pairs(const ScoreRequest& request, const std::string& crs, double tolerance_m) {
  const auto ours = lines_by_name(request.network.path(), request.pair_by, crs);
  const auto theirs = lines_by_name(request.reference.path(), request.pair_by, crs);
  std::vector<Summary> rows;
  std::vector<std::string> unpaired;
  std::vector<double> deviations;
  ScoredLengths all;
  for (const auto& [name, lines] : ours) {
    const auto real = theirs.find(name);
    if (real == theirs.end()) {
      unpaired.push_back(name);
      continue;
    }
    const ScoredLengths lengths = lengths_of(agreement_of(parts_of(lines), parts_of(real->second),
                                                          {tolerance_m, request.max_angle_deg}));
    const double deviation = deviation_m(lines, real->second);
    if (!std::isnan(deviation)) deviations.push_back(deviation);
    all += lengths;
    rows.push_back(Summary().add("name", name).add(pair_figures(lengths, deviation)));
  }
  if (rows.empty())
    throw Error("no line of {} has the same {} as one of {}", request.network.path(),
                request.pair_by, request.reference.path());
  if (!unpaired.empty())
    note("{} lines have no real namesake, and are in no pair: {}", unpaired.size(),
         first_few(unpaired, 8));
  std::ranges::sort(deviations);
  const double median =
      deviations.empty()
          ? std::nan("")
          : (deviations[(deviations.size() - 1) / 2] + deviations[deviations.size() / 2]) / 2;
  return Summary()
      .add("by_pair", rows)
      .add("paired", Summary().add("pairs", rows.size()).add(pair_figures(all, median)))
      .add("unpaired", unpaired);
}

}  // namespace wend
