#include "access/trip_tree.hpp"
#include "io/access_tables.hpp"
#include "io/plan_layers.hpp"
#include "io/products.hpp"
#include "plan/names.hpp"
#include "read/setting.hpp"
#include "tools/requests.hpp"
#include "tools/travel_rules.hpp"

namespace wend {

namespace {
/// The sections whose failure matters most.
Layer worst_layer(const Layer& roads, const std::string& by, std::span<const Town> places) {
  constexpr std::size_t kRows = 10;
  const std::size_t field = roads.find({by}).value_or(0);
  const auto harm = [&](int i) { return number_in(roads.features[i].values[field]).value_or(0); };
  std::vector<double> harms;
  for (int i = 0; i < std::ssize(roads.features); ++i) harms.push_back(harm(i));
  Layer worst{"worst", roads.shape, roads.fields};
  worst.fields.insert(worst.fields.begin(), {"rank", Field::Type::kInteger});
  for (const int i : order_by(harms.size(), [&](int k) { return -harms[k]; })) {
    if (worst.features.size() == kRows || !(harms[i] > 0)) break;
    Feature& own = worst.features.emplace_back(roads.features[i]);
    own.values[0] =
        name_stretch(to_text(own.values[0]), to_text(own.values[1]), own.lines[0], places);
    own.values.insert(own.values.begin(), std::ssize(worst.features));
  }
  return worst;
}

Summary run_detours_job(const DetoursRequest& request, const JobRun& job) {
  const RegionFiles files = region_files_of(request);
  if (files.people.empty() != files.facilities.empty() ||
      (!files.people.empty() && files.terrain.empty()))
    throw UsageError("to count people, give all of `terrain`, `facilities` and `people`");
  job.no_effect(files.people.empty(),
                "terrain cover neighbours open_corners wading_depth xy wait vehicle_share kinds",
                "without `facilities` and `people`");
  const bool counts = !files.people.empty();
  ReadRegion read = counts ? read_region(files, {Search::bytes_per_cell(Search::Keep::kPaths) +
                                                     kGridBytes + TripTree::kBytesPerState,
                                                 2 * kGridBytes})
                           : read_roads_alone(files);
  const RoadGraph& graph = read.region.roads;
  std::vector<RoadLink> links = links_of(graph);
  if (links.empty()) throw Error("{} has no road that is driven", files.roads);
  std::vector<Loss> losses =
      counts
          ? losses_of(TravelMap(read.region, neighbourhood_of(request.travel)), links, job.team())
          : std::vector<Loss>();
  if (!job.writes_outputs()) return {};
  const std::vector<double> detours = detours_of(links, graph.nodes.size(), false);
  const bool one_way = std::ranges::any_of(
      links, [](const RoadLink& link) { return !link.forward || !link.backward; });
  const std::vector<double> legal =
      one_way ? detours_of(links, graph.nodes.size(), true) : std::vector<double>();
  allow_contraflow(losses, detours, legal);
  if (counts && std::ranges::none_of(losses, [](const Loss& loss) { return loss.people > 0; }))
    note("nobody of {} takes a road to a facility, so no failure costs anything", files.people);

  std::size_t sections = 0;
  std::size_t alone = 0;
  double alone_m = 0;
  double ferry_m = 0;
  for (std::size_t i = 0; i < links.size(); ++i) {
    double road_m = 0;
    for (const int section : links[i].sections)
      (graph.rules_of(section).ferry ? ferry_m : road_m) += graph.sections[section].length_m;
    sections += road_m > 0 ? 1 : 0;
    alone += road_m > 0 && detours[i] == kInfinity ? 1 : 0;
    alone_m += detours[i] == kInfinity ? road_m : 0;
  }
  Summary summary;
  summary.add("sections", sections)
      .add("without_detour", alone)
      .add("without_detour_km", alone_m / 1000);
  if (ferry_m > 0) summary.add("ferry_km", ferry_m / 1000);
  summary.add("roads", summary_of(read.tally.value_or(RoadTally())));
  const std::vector<Town> places = read_place_names(request.towns.path(), files, read.region);
  std::vector<Layer> layers;
  layers.push_back(detours_layer(graph, std::move(links), detours, legal, losses));
  layers.push_back(worst_layer(layers[0], counts ? "person_minutes_lost" : "extra_m", places));
  summary.add("worst", rows_of(layers.back()));
  if (counts) {
    summary.add(assumptions_of(job, files));
    summary.add(summary_of(read.region.people.tally));
    layers.push_back(facilities_layer(read.region.facilities, {}));
  }
  if (!places.empty()) layers.push_back(places_layer(places));
  write_layers(request.output, read.region.ground.frame.crs, layers,
               counts ? with_speeds(summary, graph, read.ground_speeds)
                      : Metadata{{"WEND_SUMMARY", summary.json()}});
  return summary;
}
}  // namespace

JobParameters parameters_of(DetoursRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("detours");
  all.add("roads", &request.roads).required();
  all.add("output", &request.output, kNewVector).or_temporary("detours.gpkg");
  all.add("terrain", &request.terrain, kRaster);
  all.add("facilities", &request.facilities);
  all.add("people", &request.people);
  all.add("population_field", &request.population_field);
  all.add("towns", &request.towns);
  add_parameters(all, request.travel);
  return all;
}

Dataset find_detours(const Context& context, const DetoursRequest& request) {
  return run_job(context, request, run_detours_job);
}

}  // namespace wend
