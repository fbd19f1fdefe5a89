#include "run/choices.hpp"

#include "core/text.hpp"
#include "cost/travel.hpp"
#include "network/build.hpp"

namespace wend {

Words words_for(RasterCompression /*any*/) { return split("deflate zstd none", ' '); }
Words words_for(Neighbours /*any*/) {
  return split("8 16 32 48 80 96 disc disc1 disc2 disc3 disc4 disc5 disc6 disc7", ' ');
}
Words words_for(RoadPreset /*any*/) { return split("trail rural highway", ' '); }
Words words_for(ElevationUnit /*any*/) { return split("m ft us-ft dm cm mm", ' '); }
Words words_for(DecimalMark /*any*/) { return split("point comma", ' '); }
Words words_for(Fetched /*any*/) { return split("dem towns roads water cover people", ' '); }
Words words_for(DemResolution /*any*/) { return split("30 90", ' '); }
Words words_for(TownsSource /*any*/) { return split("geonames census", ' '); }
Words words_for(NetworkMethod /*any*/) { return method_names(); }
Words words_for(Trails /*any*/) { return split("auto none only", ' '); }
Words words_for(MinorRoads /*any*/) { return split("nearest rrt none", ' '); }
Words words_for(TravelCost /*any*/) { return travel_cost_names(); }
Words words_for(PlanningGoal /*any*/) { return split("minutes within near-road", ' '); }
Words words_for(SlopePricing /*any*/) { return split("galin mizdal", ' '); }
Words words_for(NoiseMethod /*any*/) { return split("fbm diamond-square", ' '); }
Words words_for(SynthPreset /*any*/) { return split("real mizdal", ' '); }
Words words_for(SiteRanking /*any*/) { return split("likelihood compactness", ' '); }

}  // namespace wend
