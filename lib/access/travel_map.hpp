#pragma once

#include "access/doors.hpp"
#include "search/search.hpp"

namespace wend {

/// A region's ground, roads and sites, made ready for searches over all of them at once. Costs are
/// minutes, and the groups of the arcs are the roads' sections.
class TravelMap {
 public:
  /// Takes the region's ground. The region must outlive the map.
  TravelMap(Region& region, const Neighbourhood& neighbourhood);

  TravelMap(const TravelMap&) = delete;
  TravelMap& operator=(const TravelMap&) = delete;
  ~TravelMap() { plan_more_memory(-planned_bytes_, {}, {}); }

  const Region& region() const { return region_; }
  const Frame& frame() const { return region_.ground.frame; }
  Surface& surface() { return *surface_; }
  const Surface& surface() const { return *surface_; }
  const Arcs* arcs() const { return arcs_.get(); }

  std::span<const Spot> facilities() const {
    return std::span(spots_).first(region_.facilities.size());
  }
  std::span<const Spot> origins() const {
    return std::span(spots_).subspan(region_.facilities.size(), region_.origins.size());
  }
  std::span<const Spot> homes() const { return std::span(spots_).last(region_.homes.size()); }

  /// Without sources, and with no proposal built.
  Search search(Search::Keep keep) const;
  /// The finished search of the minutes to the nearest facility.
  Search search_to_facilities(Search::Keep keep) const;
  /// The memory of one such search, beside that for the cells.
  double search_bytes() const;

  void start(Search& search, const Spot& spot) const;
  /// Opens a proposal's roads, or shuts them again. Opening also queues what a run needs to try
  /// them.
  void build(Search& search, std::size_t proposal, bool built) const;

  /// The states of a section's ends and stations, in order.
  std::vector<Index> states_along(std::size_t section) const;
  /// For each end of a proposal, its own state and those of the ground there.
  std::vector<std::vector<Index>> ends_of(std::size_t proposal) const;

  struct Arrival {
    float minutes = kUnreached;
    Index state = 0;  ///< Of the door.
  };
  /// Between a search's sources and a spot, through the best of its doors.
  Arrival arrival(const Search& search, const Spot& spot) const;
  /// The same for a search to the facilities, of which one may be next door.
  float minutes_to_facility(const Search& search, const Spot& spot) const;

  /// The length of the way from a state back to its source, and that source's place. The way itself
  /// is added to the line, if there is one.
  std::pair<double, Point> trace(const Search& search, Index state, Line* line) const;
  Point point_of(Index state) const;

  /// The number of the facility that each cell, and each home, is nearest to.
  struct Catchments {
    Grid<float> cells;
    std::vector<float> homes;
  };
  Catchments catchments(const Search& search) const;

 private:
  double along_m(Index state, std::size_t section, bool at_end) const;

  const Region& region_;
  double planned_bytes_;
  std::optional<Surface> surface_;
  std::unique_ptr<Arcs> arcs_;
  Stations stations_;
  std::vector<Spot> spots_;
  std::vector<std::vector<int>> planned_;  ///< The sections of each proposal.
};

}  // namespace wend
