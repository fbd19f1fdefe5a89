#pragma once

#include <map>

#include "alignment/standard.hpp"
#include "common/tool.hpp"

namespace wend {

/// The options that make a road standard: a preset, and changes to it.
class StandardOptions {
 public:
  /// With `limits`, also the options that only a search for a route can honour.
  StandardOptions(Tool& tool, bool limits);
  RoadStandard standard() const { return adjusted(preset_); }
  const std::string& preset() const { return preset_; }
  /// What serves the places that a highway cannot reach.
  RoadStandard lower_standard() const { return adjusted("rural"); }

  /// Notes the options that were given in vain.
  void note_idle(const Tool& tool) const;

 private:
  RoadStandard adjusted(const std::string& preset) const;

  std::string preset_ = "rural";
  std::string cost_ = "galin";
  double beta_ = 30;
  bool limits_;
  bool bridges_ = false;
  bool tunnels_ = false;
  double min_span_m_ = 50;
  double max_span_m_ = 0;
  std::optional<double> width_m_;
  std::optional<double> max_grade_;
  std::optional<double> min_radius_;
  std::optional<double> min_k_;
  std::optional<double> max_cut_;
  std::optional<double> max_fill_;
  std::optional<double> bridge_height_;
  std::optional<double> tunnel_depth_;
  std::map<std::string, std::string> curves_;
};

}  // namespace wend
