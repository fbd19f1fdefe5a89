// Made terrain, and villages and roads for it.
#pragma once

#include <cstdint>
#include <optional>
#include <wend/choices.hpp>
#include <wend/context.hpp>
#include <wend/dataset.hpp>

namespace wend {

/// The same values give `synthesise_terrain` and `grow_contour_roads` the same endless terrain.
struct MadeLand {
  std::optional<double> relief_m{};
  double wavelength_m = 2500;
  int octaves = 8;
  std::optional<double> sea_level_m{};
  std::uint64_t seed = 1;
};

enum class NoiseMethod { kFbm, kDiamondSquare };
enum class SynthPreset { kReal, kMizdal };

struct SynthRequest {
  std::optional<NoiseMethod> method{};
  std::optional<SynthPreset> preset{};
  std::optional<int> size_cells{};
  double cell_size_m = 10;
  std::string window{};  ///< "XMIN,YMIN,XMAX,YMAX".
  std::string crs{};
  MadeLand land{};
  double roughness = 0.5;
  double forest = 0;
  int town_count = 20;
  std::string height_range{};  ///< "LOW,HIGH", of a height map.
  std::string towns{};         ///< A further output.
  std::string output{};
};

/// A terrain from noise: `wend synth`.
Dataset synthesise_terrain(const Context& context, const SynthRequest& request);

enum class SiteRanking { kLikelihood, kCompactness };

struct VillagesRequest {
  Dataset terrain{};
  std::optional<int> count{};
  std::vector<Whereabouts> seeds{};
  Dataset towns{};
  bool xy = false;
  double max_slope_percent = 20;
  std::optional<double> radius_m{};
  std::optional<int> cells{};
  std::optional<double> spacing_m{};
  SiteRanking rank = SiteRanking::kLikelihood;
  Dataset habitability{};
  double beta = 30;
  double max_grade_percent = 12;
  int buildings = 30;
  Dataset footprints{};
  std::uint64_t seed = 1;
  std::string output{};
};

/// Village sites, with their roads and buildings: `wend villages`.
Dataset lay_out_villages(const Context& context, const VillagesRequest& request);

struct GrowRequest {
  Dataset terrain{};     ///< Without one, the roads grow on `land`.
  std::string window{};  ///< "XMIN,YMIN,XMAX,YMAX" in the terrain's CRS.
  std::optional<double> density_per_km2{};
  std::vector<Whereabouts> starts{};
  std::optional<double> step_m{};
  std::optional<double> turn_rad{};
  std::optional<double> length_m{};
  std::optional<double> max_grade_percent{};
  std::vector<Whereabouts> towns{};
  double town_radius_m = 100;
  bool xy = false;
  MadeLand land{};
  std::string output{};
};

/// Roads along the contours, the same in any window: `wend grow`.
Dataset grow_contour_roads(const Context& context, const GrowRequest& request);

}  // namespace wend
