#include "recognise/contents.hpp"
#include "tools/requests.hpp"
#include "tools/scoring.hpp"

namespace wend {

namespace {
constexpr double kUsualToleranceM = 1000;

Summary run_score_job(const ScoreRequest& request, const JobRun& job) {
  const bool raster = holds_raster(request.network.path());
  for (const std::string& other : paths_of(request.compare))
    if (holds_raster(other) != raster)
      throw UsageError("`compare` {}: a raster and a network have no score in common", other);
  if (raster && !request.output.empty())
    throw UsageError("a raster's score has no lines to write; leave out `output`");
  job.no_effect(raster, "tolerance major_classes divided_once no_routing", "on a raster");
  job.no_effect(!raster, "band terrain", "on a network");
  job.no_effect(!request.divided_once, "divided_width", "without `divided_once`");
  Scoring scoring{.predictions = {request.network.path()},
                  .references = {request.reference.path()},
                  .filter = {request.classes, request.class_field},
                  .boundary = request.boundary.path(),
                  .output = request.output,
                  .tolerances = request.tolerances_m,
                  .major_classes = request.major_classes,
                  .routing = !request.no_routing,
                  .band = request.band,
                  .terrain = request.terrain.path()};
  for (const Dataset& other : request.compare) scoring.predictions.push_back(other.path());
  for (const Dataset& more : request.more_roads) scoring.references.push_back(more.path());
  if (scoring.tolerances.empty()) scoring.tolerances = {kUsualToleranceM};
  if (request.divided_once) scoring.divided_width_m = request.divided_width_m;
  return raster ? score_rasters(scoring) : score_networks(scoring);
}
}  // namespace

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
  all.add("major_classes", &request.major_classes);
  all.add("more_roads", &request.more_roads);
  all.add("divided_once", &request.divided_once);
  all.add("divided_width", &request.divided_width_m).positive();
  all.add("no_routing", &request.no_routing);
  all.add("band", &request.band);
  all.add("terrain", &request.terrain, kRaster);
  return all;
}

Dataset score_network(const Context& context, const ScoreRequest& request) {
  return run_job(context, request, run_score_job);
}

}  // namespace wend
