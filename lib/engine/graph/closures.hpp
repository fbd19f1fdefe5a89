#pragma once

#include "geometry/layer.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "graph/road_graph.hpp"

namespace wend {

/// Finds the stretches of a graph's roads that lie under shapes. It is out of date once the graph
/// changes.
class StretchFinder {
 public:
  explicit StretchFinder(const RoadGraph& graph) : graph_(graph), index_(graph.lines(), 0) {}

  /// Adds `margin_m` to each side of the nearest road within `reach_m`, and of those that meet it
  /// there. False if there is none.
  bool add(Point p, double reach_m, double margin_m);
  /// Adds where roads cross a line, and where they run along it.
  void add(const Line& line, double margin_m);
  void add(const Polygon& polygon);

  std::vector<Stretch> found;

 private:
  void add(const SegmentIndex::Segment& segment, Point from, Point to, double margin_m);

  const RoadGraph& graph_;
  SegmentIndex index_;
};

/// A line for each section, which is empty unless it may come within reach of one of the places.
Lines lines_near(const RoadGraph& graph, const Line& places, double reach_m);

}  // namespace wend
