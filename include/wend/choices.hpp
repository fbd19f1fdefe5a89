// The choices that several jobs offer.
#pragma once

#include <optional>

namespace wend {

/// The steps from a cell: Galin's mask of so many directions, or Real's disc of a radius in cells.
/// `kDisc` is `kDisc5`.
enum class Neighbours {
  k8,
  k16,
  k32,
  k48,
  k80,
  k96,
  kDisc,
  kDisc1,
  kDisc2,
  kDisc3,
  kDisc4,
  kDisc5,
  kDisc6,
  kDisc7
};

enum class RoadPreset { kTrail, kRural, kHighway };

/// The kind of road that is built, and the structures that it may have.
struct RoadKind {
  RoadPreset preset = RoadPreset::kRural;
  bool bridges = false;
  bool tunnels = false;
  double min_span_m = 50;
  std::optional<double> max_span_m{};
  std::optional<double> bridge_height_m{};
  std::optional<double> tunnel_depth_m{};
};

}  // namespace wend
