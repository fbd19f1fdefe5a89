#pragma once

#include "access/connectors.hpp"
#include "core/scratch.hpp"
#include "search/search.hpp"

namespace wend {

/// A region's ground, roads and sites, made ready for searches over all of them at once. Costs are
/// minutes, and a search shuts a section by the group of its number.
///
/// Where it matters who is in a vehicle, the map has stages. The cells and access nodes of the
/// frame are those of someone on foot who may still ride. A second set of access nodes is ridden. A
/// second grid, below the first, and a third set of access nodes are for the last walk, after which
/// there is no ride. So leaving a vehicle for the first stage costs the wait, and people without
/// one start in the last.
class TravelMap {
 public:
  /// Takes the region's ground. The region must outlive the map.
  TravelMap(Region& region, const Neighbourhood& neighbourhood);

  TravelMap(const TravelMap&) = delete;
  TravelMap& operator=(const TravelMap&) = delete;
  ~TravelMap() { plan_grid_memory(-budgeted_bytes_, {}, {}); }

  const Region& region() const { return region_; }
  const Frame& frame() const { return region_.ground.frame; }
  Surface& surface() { return *surface_; }
  const Surface& surface() const { return *surface_; }
  const Arcs* arcs() const { return arcs_.get(); }

  std::span<const SnappedLocation> facilities() const {
    return std::span(locations_).first(region_.facilities.size());
  }
  std::span<const SnappedLocation> origins() const {
    return std::span(locations_).subspan(region_.facilities.size(), region_.origins.size());
  }

  /// The share of the people in every place who travel in one way.
  struct Party {
    double fraction;
    Cell offset;  ///< From a cell of the frame to the one in which they start.
    std::span<const SnappedLocation> homes;
  };
  /// Those who can ride, and then any who cannot.
  std::span<const Party> parties() const { return parties_; }
  std::span<const SnappedLocation> homes() const { return parties_.front().homes; }

  /// Without sources, and with no proposal built.
  Search search(Search::Keep keep) const;
  /// As `search`, for the parties' times to facilities alone, which is quicker. Proposals may be
  /// built in it, but no costs undone.
  Search quick_search(Search::Keep keep) const;
  /// What makes such a search quick; see `Search::follow_only`. It is empty if all must be
  /// followed.
  std::function<bool(Index, float)> worth_following(const Search& search) const;
  /// The finished search of the minutes to the nearest facility.
  Search search_to_facilities(Search::Keep keep) const { return from_facilities(search(keep), {}); }
  /// Of a team, only the first process has the result.
  Search quick_search_to_facilities(Search::Keep keep, const Team& team = {}) const {
    return from_facilities(quick_search(keep), team);
  }
  /// The memory of one such search, beside that for the cells.
  double search_bytes() const;

  void start(Search& search, const SnappedLocation& location) const;
  /// Opens a proposal's roads or its facility, or shuts them again. Opening also queues what a run
  /// needs to try them.
  void build(Search& search, std::size_t proposal, bool built) const;

  /// The states of a section's ends and access nodes, in order.
  std::vector<Index> states_along(std::size_t section) const;
  /// An access node's state in each stage.
  std::vector<Index> stages_of(Index access_node) const;
  /// The section that an arc lies on or leads to; negative where it boards or leaves a vehicle.
  int section_of(const Arcs::Arc& arc) const;
  /// For each end of a proposal, its own state and those of the ground there.
  std::vector<std::vector<Index>> ends_of(std::size_t proposal) const;

  struct Arrival {
    float minutes = kUnreached;
    Index state = 0;  ///< Of the connector.
  };
  /// Between a search's sources and a snapped location, through the best of its connectors.
  Arrival arrival(const Search& search, const SnappedLocation& location) const;
  /// The minutes from a location to the nearest facility: its `arrival` in a search to them, or the
  /// direct walk to a facility that is its neighbour, if that is quicker.
  float minutes_to_facility(const Search& search, const SnappedLocation& location) const;

  /// The length of the way from a state back to its source, and that source's place. The way itself
  /// is added to the line, if there is one.
  std::pair<double, Point> trace(const Search& search, Index state, Line* line) const;
  Point point_of(Index state) const;

  /// The number of the facility that each cell, and each home, is nearest to.
  struct Catchments {
    Grid<float> cells;
    std::vector<float> homes;
  };
  /// For each party.
  std::vector<Catchments> catchments(const Search& search) const;

 private:
  bool is_staged() const { return stages_ > 1; }
  Index access_node_of(Index state) const { return (state - surface().size()) % stage_nodes_; }
  Index in_last_walk(Index state) const;
  Search from_facilities(Search search, const Team& team) const;
  /// Takes the layout's edges, and puts them between this map's states.
  LargeVector<Arcs::Edge> edges_of(Layout& layout, std::span<const Stop> stops) const;
  double along_m(Index state, std::size_t section, bool at_end) const;

  const Region& region_;
  Index stages_;
  Index stage_nodes_ = 0;
  double budgeted_bytes_;
  std::optional<Surface> surface_;
  std::unique_ptr<Arcs> arcs_;
  AccessNodes access_nodes_;
  std::vector<SnappedLocation> locations_;  ///< Facilities, origins, proposed facilities and homes.
  std::vector<SnappedLocation> homes_on_foot_;
  std::vector<Party> parties_;
  std::map<std::size_t, std::size_t> location_of_proposal_;
  std::vector<std::vector<int>> proposed_sections_;  ///< The sections of each proposal.
};

}  // namespace wend
