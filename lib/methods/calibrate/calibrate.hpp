#pragma once

#include "core/parallel.hpp"
#include "network/parameters.hpp"
#include "score/score.hpp"

namespace wend {

/// Values of named parameters; see `parameters_of`.
using Setting = std::vector<std::pair<std::string, double>>;

struct Outcome {
  double km = 0;
  Score all;
  Score major;
  Score fitting;   ///< In the blocks that a fit may see.
  Score held_out;  ///< In the others.
};

struct Trial {
  Setting setting;
  std::uint64_t seed = 1;
  Outcome outcome{};
};

/// An area with its real roads, cut like a chessboard into blocks to fit on and blocks to test on.
class SpatialHoldOut {
 public:
  /// The terrain and towns must outlive this.
  SpatialHoldOut(const Terrain& terrain, std::span<const Town> towns, NetworkOptions base,
                 Lines reference, double tolerance_m, double block_m);

  /// Builds and scores each trial's network, in parallel.
  void run(std::span<Trial> trials, const Team& team) const;

  /// An evolution strategy on the fitting blocks' F1. The first trial is the base setting, and the
  /// first generation is drawn evenly from the ranges, the same for any area.
  std::vector<Trial> fit(int generations, int population, const Team& team) const;

 private:
  Outcome measure(const Trial& trial) const;
  std::array<Lines, 2> halves(const Lines& lines) const;

  const Terrain& terrain_;
  std::span<const Town> towns_;
  NetworkOptions base_;
  Lines reference_;
  double tolerance_m_;
  double block_m_;
  std::array<Lines, 2> reference_halves_;
};

/// Every combination of values given as NAME=A,B,C, each with `repeats` seeds from `seed` on.
std::vector<Trial> sweep_trials(const std::vector<std::string>& axes, int repeats,
                                std::uint64_t seed);

}  // namespace wend
