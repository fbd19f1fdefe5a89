#pragma once

#include <map>

#include "graph/network.hpp"
#include "grid/sparse_grid.hpp"
#include "search/surface.hpp"

namespace wend {

/// Roads as links between neighbouring cells, where paths that overlap or run side by side become
/// one road. Links never cross, so the network drawn from it is noded.
class RoadGrid {
 public:
  /// The surface prices the roads and says where they may go. It must outlive the grid.
  RoadGrid(Frame frame, const Surface& surface);

  bool has(Cell c) const { return ids_[c] >= 0; }
  double length_m() const { return length_cells_ * frame_.cell_size; }

  /// The length of a path that is off the roads.
  double new_length_m(const Path& path) const;

  /// Lays the parts of a path that the roads so far do not already serve about as directly, and
  /// returns the cells it added. Both ends are on the road afterwards.
  Path add_route(const Path& path, bool major);

  /// `add_route` lays no stretch that saves less than this, or than three cells.
  void set_least_saving(double metres) { least_saving_m_ = metres; }

  /// Lays a path from where it last touches a road, so that no loop can form.
  Path add_branch(const Path& path, bool major);

  /// Links two neighbouring cells, whatever else is near, and returns those that are new.
  Path add_link(Cell a, Cell b);

  /// Links the open cells along a line as `add_link` does, and returns those that are new.
  Path add_line(const Line& line);

  /// Tells `way_m` of a bridge or tunnel between two cells, which meets nothing on its way.
  void add_span(Cell a, Cell b, double length_m);

  /// The roads laid from now on are drawn with this rank, which must not fall.
  void set_rank(int rank) { rank_ = rank; }

  /// The length of the shortest way by road between two cells, or the limit if that is less.
  double way_m(Cell from, Cell to, double limit_m) const;
  double cost_per_m(Cell c) const { return vertices_[ids_[c]].cost_per_m; }

  /// Makes a junction, at this very point, of the road cell that holds it. Ignored off the roads.
  void pin(Point place);

  /// Removes dead ends that lead to no pin.
  void prune() { prune(0); }
  /// As `prune`, but leaves the roads below a rank whole.
  void prune(int least_rank);

  /// The roads as smooth lines. Each vertex stays in its cell, and no line enters a blocked cell.
  std::vector<Road> draw();

 private:
  struct Vertex {
    Cell cell;
    Point at;
    float cost_per_m = 0;
    int rank = 0;
    std::uint8_t links = 0;  ///< A bit for each of the eight directions.
    std::uint8_t major_links = 0;
    bool pinned = false;
  };
  struct Stride {
    Cell cell;
    float cost_per_m;
  };

  Vertex& vertex(Cell c) { return vertices_[ids_[c]]; }
  std::vector<Stride> strides(const Path& path) const;
  bool may_link(Cell a, Cell b) const;
  std::optional<Cell> contact(Cell c) const;

  void place(Stride stride, Path& added);
  void link(Cell a, Cell b, bool major);
  void lay(std::span<const Stride> stretch, bool major, Path& added);
  bool crowded(const Vertex& v);
  bool may_move(const Vertex& v, Point to, bool check_crossings);
  void smooth();

  Frame frame_;
  const Surface& surface_;
  SparseGrid<int> ids_;
  std::vector<Vertex> vertices_;
  std::multimap<Cell, std::pair<Cell, double>> spans_;  ///< With their lengths in cells.
  double length_cells_ = 0;
  double least_saving_m_ = 0;
  int rank_ = 0;
};

/// The eight directions, each four places from its opposite.
constexpr std::array<Cell, 8> kCompass{
    {{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {-1, 0}, {0, -1}, {-1, -1}, {1, -1}}};

template <class Visit>
void for_each_link(std::uint8_t links, Visit visit) {
  for (int direction = 0; direction < 8; ++direction)
    if (((links >> direction) & 1) != 0) visit(direction);
}

}  // namespace wend
