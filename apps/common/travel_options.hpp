#pragma once

#include "common/tool.hpp"
#include "grid/neighbourhood.hpp"
#include "io/provenance.hpp"
#include "read/region.hpp"

namespace wend {

/// The options of the tools that time travel over roads and ground.
struct RegionOptions {
  RegionFiles files{.wait_minutes = 30};
  std::string neighbours = "16";
  bool open_corners = false;

  /// Binds all but the terrain, facilities, roads, people and plan, under a heading of their own.
  void bind(Tool& tool);
  Neighbourhood neighbourhood() const;
  /// Adds what every figure assumes about vehicles, and notes the options that were given in vain.
  void add_assumptions(const Tool& tool, Summary& summary) const;
};

/// The kilometres that are driven, walked only and left out.
Summary summary_of(const RoadTally& tally);

/// A summary as a file keeps it for reports: with the speeds that it rests on.
Metadata with_speeds(const Summary& summary, const RoadGraph& roads, const Speeds& ground);

}  // namespace wend
