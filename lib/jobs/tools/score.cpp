#include "core/scratch.hpp"
#include "recognise/contents.hpp"
#include "tools/requests.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
Summary run_score_job(const ScoreRequest& request, const JobRun& job) {
  const bool raster = holds_raster(request.network.path());
  for (const std::string& other : paths_of(request.compare))
    if (holds_raster(other) != raster)
      throw UsageError("`compare` {}: a raster and a network have no score in common", other);
  if (raster && !request.output.empty())
    throw UsageError("a raster's score has no lines to write; leave out `output`");
  if (!request.zones.empty() && request.grid_m)
    throw UsageError("give `zones` or `grid`, not both");
  job.no_effect(raster,
                "tolerance major_classes divided_once no_routing max_angle zones grid pair_by seed",
                "on a raster");
  job.no_effect(!raster, "band", "on a network");
  job.no_effect(!request.divided_once, "divided_width", "without `divided_once`");
  job.no_effect(request.zones.empty(), "zone_field", "without `zones`");
  allow_scratch();
  return raster ? score_rasters(request) : score_networks(request);
}
}  // namespace

std::vector<std::string> predictions_of(const ScoreRequest& request) {
  std::vector<std::string> paths = paths_of(request.compare);
  paths.insert(paths.begin(), request.network.path());
  return paths;
}

std::string short_name(const std::vector<std::string>& paths, std::size_t which) {
  const auto file = [](const std::filesystem::path& path) { return path.filename(); };
  const auto own = file(paths[which]);
  return std::ranges::count(paths, own, file) > 1 ? paths[which] : own.string();
}

JobParameters parameters_of(ScoreRequest& request) {
  using enum JobParameter::Kind;
  JobParameters all("score");
  all.add("network", &request.network).required();
  all.add("reference", &request.reference).required();
  all.add("output", &request.output, kNewVector);
  all.add("tolerance", &request.tolerances_m).positive();
  all.add("classes", &request.classes);
  all.add("class_field", &request.class_field);
  all.add("boundary", &request.boundary);
  all.add("compare", &request.compare);
  all.add("zones", &request.zones, kVector);
  all.add("zone_field", &request.zone_field);
  all.add("grid", &request.grid_m).range(1, 1e8);
  all.add("pair_by", &request.pair_by);
  all.add("max_angle", &request.max_angle_deg).range(1, 90);
  all.add("major_classes", &request.major_classes);
  all.add("more_roads", &request.more_roads);
  all.add("divided_once", &request.divided_once);
  all.add("divided_width", &request.divided_width_m).positive();
  all.add("no_routing", &request.no_routing);
  all.add("seed", &request.seed);
  all.add("band", &request.band);
  all.add("terrain", &request.terrain, kRaster);
  return all;
}

Dataset score_network(const Context& context, const ScoreRequest& request) {
  return run_job(context, request, run_score_job);
}

}  // namespace wend
