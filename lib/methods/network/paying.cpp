#include "network/paying.hpp"

#include "core/fitted.hpp"
#include "network/wide_water.hpp"

namespace wend {

namespace {
/// Of each metre of road on dry ground.
double ground_price(const Terrain& terrain, Cell c) {
  static const double kLevelPrice = fitted("paying.level-price", 5);
  static const double kHillsidePrice = fitted("paying.hillside-price", 50);
  static const double kSlopeExponent = fitted("paying.slope-exponent", 3);
  // Frost, snow and a short season double the price of the works with each such rise.
  static const double kDoublingHeightM = fitted("paying.doubling-height-m", 300);
  static const double kHighM = fitted("paying.high-m", 2000);
  constexpr double kHillside = 0.5;
  constexpr double kHighestM = 6000;
  const double above_m = std::clamp<double>(terrain.elevation[c], kHighM, kHighestM) - kHighM;
  return kLevelPrice + kHillsidePrice *
                           std::pow(norm(terrain.gradient(c)) / kHillside, kSlopeExponent) *
                           std::exp2(above_m / kDoublingHeightM);
}

/// A longer bridge stands in deeper water, and each of its metres costs more.
double bridge_price(double span_m) {
  static const double kShortPrice = fitted("paying.bridge-price", 2000);
  static const double kDoublingSpanM = fitted("paying.doubling-span-m", 50);
  return span_m * kShortPrice * (1 + std::pow(span_m / kDoublingSpanM, 2));
}

/// Chooses the roads that pay. Money is counted in the people whose spending it takes.
class Appraisal {
 public:
  Appraisal(const Network& network, std::span<const double> prices, std::span<const double> people,
            double spending)
      : network_(network),
        people_(people),
        lengths_(network.graph()),
        built_(lengths_),
        parents_(people.size(), -1),
        served_(people.size()) {
    // Any road serves some fields and passers-by that no list shows, so one on easy ground pays.
    static const double kPeoplePerKm = fitted("paying.people-per-km", 10);
    for (std::size_t r = 0; r < prices.size(); ++r) {
      const double along = kPeoplePerKm * lengths_.edges()[r].cost / 1000;
      needed_.push_back(network.roads[r].existing ? 0
                                                  : std::max(0.0, prices[r] / spending - along));
      built_.set_cost(r, kInfinity);
    }
    const std::vector<int> closing = span();
    keep_best_subtrees();
    for (const int road : closing) close_if_it_pays(road);
  }

  bool pays(std::size_t road) const { return built_.edges()[road].cost < kInfinity; }

 private:
  void build(int road) {
    const Graph::Edge& edge = lengths_.edges()[road];
    built_.set_cost(road, edge.cost);
    served_[edge.from] = served_[edge.to] = true;
  }

  /// Makes the cheapest spanning forest, in which all existing roads count as one node. Returns the
  /// other new roads, cheapest first.
  std::vector<int> span() {
    Components parts(people_.size());
    int given = -1;
    for (int r = 0; r < std::ssize(needed_); ++r)
      if (const Road& road = network_.roads[r]; road.existing) {
        build(r);
        if (given < 0) given = road.from;
        for (const int end : {road.from, road.to}) parts.join(end, given);
      }
    forest_ = lengths_;
    std::vector<int> closing;
    for (const int r : order_by(needed_.size(), [&](int road) {
           return std::pair(needed_[road], lengths_.edges()[road].cost);
         }))
      if (const Road& road = network_.roads[r]; !parts.join(road.from, road.to)) {
        forest_.set_cost(r, kInfinity);
        if (!road.existing) closing.push_back(r);
      }
    return closing;
  }

  /// Hangs the trees from their roots. Returns the nodes from the roots outwards, and sets the
  /// surplus of each: its people, and those that its branches have to spare.
  std::vector<int> hang_from(std::span<const int> roots) {
    search_.run(forest_, roots, [](int) { return true; });
    std::vector<int> outwards = search_.settled();
    surplus_.resize(people_.size());
    for (const int node : outwards) {
      parents_[node] = search_.arrival(node);
      surplus_[node] = people_[node];
    }
    for (auto node = outwards.rbegin(); node != outwards.rend(); ++node)
      if (const int road = parents_[*node]; road >= 0)
        surplus_[above(*node)] += std::max(0.0, surplus_[*node] - needed_[road]);
    return outwards;
  }

  int above(int node) const { return lengths_.edges()[parents_[node]].other(node); }

  void keep_best_subtrees() {
    std::vector<bool> seen(people_.size());
    const auto keep_from = [&](std::span<const int> roots) {
      for (const int node : hang_from(roots)) {
        seen[node] = true;
        if (const int road = parents_[node]; road < 0)
          served_[node] = true;
        else if (served_[above(node)] && surplus_[node] >= needed_[road])
          build(road);
      }
    };
    std::vector<int> given;
    for (int node = 0; node < std::ssize(served_); ++node)
      if (served_[node]) given.push_back(node);
    keep_from(given);
    for (int node = 0; node < std::ssize(seen); ++node)
      if (!seen[node]) {
        // From any root, the best subtree's highest node has the greatest surplus.
        const int best =
            std::ranges::max(hang_from({&node, 1}), {}, [&](int own) { return surplus_[own]; });
        keep_from({&best, 1});
      }
  }

  /// Whether so many people live within a distance by road of both nodes.
  bool both_have(std::array<int, 2> ends, double people, double within_m) {
    return std::ranges::all_of(ends, [&](int end) {
      double found = 0;
      search_.run(built_, {&end, 1}, [&](int node) {
        if (search_.cost(node) > within_m) return false;
        found += people_[node];
        return found < people;
      });
      return found >= people;
    });
  }

  /// A loop takes the road that closes it, and the unbuilt ones from its ends to the built ones. It
  /// serves those who live along it, and a part of those whose way it shortens.
  void close_if_it_pays(int closing) {
    static const double kThroughFraction = fitted("paying.through-fraction", 0.3);
    constexpr double kNeighbourhoodM = 3000;
    std::vector<int> chain{closing};
    std::array ends{network_.roads[closing].from, network_.roads[closing].to};
    double lacking = 0;
    for (int& end : ends)
      for (; !served_[end]; end = above(end)) {
        chain.push_back(parents_[end]);
        lacking -= people_[end];
      }
    if (ends[0] == ends[1] && chain.size() > 1) return;
    double length_m = 0;
    for (const int road : chain) {
      lacking += needed_[road];
      length_m += lengths_.edges()[road].cost;
    }
    const double through = lacking / kThroughFraction;
    if (lacking <= 0 || both_have(ends, through, length_m + kNeighbourhoodM) ||
        both_have(ends, through, (search_.between(built_, ends[0], ends[1]) - length_m) / 2))
      for (const int road : chain) build(road);
  }

  const Network& network_;
  std::span<const double> people_;
  std::vector<double> needed_;  ///< By road: the further people who would just pay for it.
  Graph lengths_;
  Graph built_;  ///< As the lengths, with the other roads closed.
  Graph forest_;
  GraphSearch search_;
  std::vector<int> parents_;  ///< By node: its road towards the root.
  std::vector<double> surplus_;
  std::vector<bool> served_;
};
}  // namespace

double road_price(const Terrain& terrain, const Line& line) {
  constexpr double kRulingSlope = 0.12;  // A steeper line stands for hairpins.
  const Line even = resample(line, terrain.frame.cell_size);
  double price = 0;
  for (std::size_t i = 1; i < even.size(); ++i)
    if (const Cell c = terrain.frame.cell_at(between(even[i - 1], even[i], 0.5)); terrain.open(c)) {
      const double rise = terrain.height_at(even[i]) - terrain.height_at(even[i - 1]);
      price += std::fmax(distance(even[i - 1], even[i]), std::abs(rise) / kRulingSlope) *
               ground_price(terrain, c);
    }
  // Cells overstate the width of water.
  const double slack_m = terrain.frame.cell_size;
  for (const WetOrDry& stretch : cut_at_shores(terrain, line, slack_m))
    if (stretch.wet) price += bridge_price(length(stretch.line) - slack_m);
  return price;
}

std::vector<int> unpaid_roads(const Network& network, std::span<const double> prices,
                              std::span<const double> people, double spending) {
  const Appraisal appraisal(network, prices, people, spending);
  std::vector<int> unpaid;
  for (int road = 0; road < std::ssize(network.roads); ++road)
    if (!appraisal.pays(road)) unpaid.push_back(road);
  return unpaid;
}

}  // namespace wend
