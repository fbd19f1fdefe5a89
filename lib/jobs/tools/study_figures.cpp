#include "tools/study_figures.hpp"

#include "core/report.hpp"
#include "io/raster.hpp"
#include "io/vector.hpp"

namespace wend {

namespace {
Layer layer_in_file(const std::string& path, const std::string& name) {
  return read_layer(path + "|layername=" + name, {read_catalogue(path).crs}, {});
}

Value field_value(const Layer& layer, const Feature& feature, const char* name) {
  const auto field = layer.find({name});
  return field ? feature.values[*field] : Value();
}
}  // namespace

Summary current_summary(const StudySteps& steps, const std::string& name) {
  if (!steps.is_edited(name)) return steps.summary_of(name);
  const std::string path = steps.path(name);
  note("{} was changed after the study made it, and is used as it is now", path);
  Summary summary;
  if (name == "terrain.tif") {
    if (const auto frame = Raster::open(path).front().frame()) summary = summary_of(*frame);
    return summary;
  }
  if (name == "score.gpkg") return Summary::parse(read_catalogue(path).metadata["WEND_SUMMARY"]);
  const Layer towns = layer_in_file(path, "towns");
  double people = 0;
  std::vector<std::string> unreachable;
  for (const Feature& town : towns.features) {
    people += number_in(field_value(towns, town, "population")).value_or(0);
    if (number_in(field_value(towns, town, "connected")) == 0)
      unreachable.push_back(to_text(field_value(towns, town, "name")));
  }
  summary.add("towns", towns.features.size())
      .add("population", people)
      .add("unreachable", unreachable);
  if (name == "network.gpkg")
    summary.add("length_km", length(layer_in_file(path, "roads").lines()) / 1000);
  return summary;
}

}  // namespace wend
