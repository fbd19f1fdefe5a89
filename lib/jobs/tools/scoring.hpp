#pragma once

#include <filesystem>
#include <wend/summary.hpp>

#include "read/roads.hpp"

namespace wend {

/// A request for a score, as the readers take it.
struct Scoring {
  std::vector<std::string> predictions;  ///< The main one, then those that it is compared with.
  std::vector<std::string> references;
  RoadFilter filter;
  std::string boundary;
  std::string output;

  std::vector<double> tolerances;
  std::string major_classes;
  std::optional<double> divided_width_m;
  bool routing = true;

  std::string band;
  std::string terrain;

  /// A prediction's file, with its folder only if another has the same name.
  std::string name_of(std::size_t i) const {
    const auto file = [](const std::filesystem::path& path) { return path.filename(); };
    const auto own = file(predictions[i]);
    return std::ranges::count(predictions, own, file) > 1 ? predictions[i] : own.string();
  }
};

Summary score_networks(const Scoring& scoring);
Summary score_rasters(const Scoring& scoring);

}  // namespace wend
