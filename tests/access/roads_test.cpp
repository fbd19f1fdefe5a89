#include <gtest/gtest.h>

#include "access/matrix.hpp"
#include "access/obstacles.hpp"
#include "access/travellers.hpp"
#include "geometry/geos.hpp"
#include "geometry/measure.hpp"
#include "support/regions.hpp"

namespace wend {
namespace {

/// A lattice of winding streets, some of them one-way, and all least times and lengths by Floyd.
struct Streets {
  static constexpr int kSide = 5;
  static constexpr int kCorners = kSide * kSide;

  explicit Streets(std::uint64_t seed) {
    Random random(seed);
    for (int i = 0; i < kCorners; ++i) {
      const int row = i / kSide;
      corners.push_back({400.0 + 800 * (i % kSide) + 100 * random.uniform(),
                         400.0 + 800 * row + 100 * random.uniform()});
      for (int k = 0; k < kCorners; ++k) trips[i][k] = {i == k ? 0 : kInfinity, 0};
    }
    for (int i = 0; i < kCorners; ++i)
      for (const int k : {i % kSide + 1 < kSide ? i + 1 : kCorners, i + kSide}) {
        if (k >= kCorners || random.below(6) == 0) continue;
        Line line{corners[i]};
        for (int bend = 3; bend <= 9; ++bend)
          line.push_back(between(corners[i], corners[k], bend / 12.0) +
                         left_of(corners[k] - corners[i]) * (0.2 * random.uniform() - 0.1));
        line.push_back(corners[k]);
        RoadRules rules = driven_at(20 + 60 * random.uniform());
        rules.walking_kmh = 0;
        trips[i][k] = {0.06 * length(line) / rules.forward.kmh, length(line) / 1000};
        if (random.below(4) == 0)
          rules.backward = {};
        else
          trips[k][i] = trips[i][k];
        lines.add(line, rules);
      }
    for (int via = 0; via < kCorners; ++via)
      for (auto& from : trips)
        for (int to = 0; to < kCorners; ++to)
          from[to] = std::min(from[to], from[via] + trips[via][to]);
  }

  Line corners;
  RoadLines lines;
  std::array<std::array<Point, kCorners>, kCorners> trips;  ///< Minutes and kilometres.
};

TEST(Roads, DrivesEqualAPlainSearchAtAnyCellSize) {
  for (std::uint64_t seed = 0; seed < 6; ++seed)
    for (const int cells : {7, 42, 150}) {
      const Streets streets(seed);
      Region region = region_on(hills(cells, seed, 300, 4200.0 / cells), seed % 2 == 0 ? 0 : 0.01);
      add_roads(region.roads, streets.lines);
      for (const Point corner : streets.corners)
        region.facilities.push_back(site_at(region, corner));
      TravelMap map(region, Neighbourhood::mask(2));
      const Matrix matrix = travel_matrix(map, true, {});
      for (std::size_t pair = 0; pair < matrix.figures.size(); ++pair) {
        const Point right = streets.trips[pair / Streets::kCorners][pair % Streets::kCorners];
        if (right.x == kInfinity) {
          // On closed ground, a corner without streets goes to the nearest road.
          EXPECT_GT(matrix.figures[pair].minutes, seed % 2 == 0 ? 0 : 100) << seed;
          continue;
        }
        ASSERT_NEAR(matrix.figures[pair].minutes, right.x, 1e-4 * right.x) << seed << " " << cells;
        ASSERT_NEAR(matrix.figures[pair].km, right.y, 1e-4 * right.y);
        ASSERT_NEAR(length(matrix.paths[pair]) / 1000, right.y, 1e-4 * right.y);
      }
    }
}

TEST(Roads, LinesMeetWhereGeosNodesThem) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    Random random(seed);
    const Frame frame = square_frame(1000, 1000, 10'000);
    RoadLines roads;
    for (int i = 0; i < 12; ++i)
      roads.add({anywhere(frame, random), anywhere(frame, random), anywhere(frame, random)},
                driven_at(50));
    const Lines expected = node(roads.lines);
    RoadGraph graph;
    add_roads(graph, roads);
    EXPECT_EQ(graph.sections.size(), expected.size()) << seed;
    EXPECT_NEAR(length(graph.lines()), length(expected), 1e-3);
  }
}

TEST(Roads, AGapIsClosedAndASpanIsNoJunction) {
  const auto sections = [](double gap_m, Structure structure) {
    RoadLines roads;
    roads.add({{0, 0}, {1000, 0}}, {.structure = structure});
    roads.add({{500, 500}, {500, gap_m}}, {});
    RoadGraph graph;
    add_roads(graph, roads);
    return graph.sections.size();
  };
  EXPECT_EQ(sections(8, Structure::kSurface), 3);
  EXPECT_EQ(sections(-0.004, Structure::kSurface), 3);
  EXPECT_EQ(sections(-100, Structure::kSurface), 4);
  EXPECT_EQ(sections(30, Structure::kSurface), 2);
  EXPECT_EQ(sections(8, Structure::kTunnel), 2);
  EXPECT_EQ(sections(-100, Structure::kBridge), 2);
}

TEST(Roads, OneSearchEqualsBellmanFordOverCellsAndArcs) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    Terrain terrain = hills(140, seed, 200, 50);
    scatter_blocks(terrain, 0.1, seed);
    Region region = region_on(terrain);
    RoadLines roads;
    for (int i = 0; i < 25; ++i) {
      const Point start = anywhere(terrain.frame, random);
      roads.add({start, between(start, anywhere(terrain.frame, random), 0.3)},
                driven_at(6 + 60 * random.uniform()));
    }
    add_roads(region.roads, roads);
    region.facilities = {site_at(region, roads.lines[0][0])};
    const TravelMap map(region, Neighbourhood::mask(1));
    const Surface& surface = map.surface();
    const Search flooded = map.search_to_facilities(Search::Keep::kPaths);
    Search run = map.search(Search::Keep::kCostsOnly);
    map.start(run, map.facilities()[0]);
    std::vector<float> costs(run.costs().begin(), run.costs().end());
    run.run();
    for (std::vector<Index> front =
             [&] {
               std::vector<Index> connectors;
               for (const SnappedLocation::Connector& connector : map.facilities()[0].connectors)
                 connectors.push_back(connector.state);
               return connectors;
             }();
         !front.empty();) {
      std::set<Index> next;
      const auto offer = [&](Index state, float cost) {
        if (cost < costs[state]) costs[*next.insert(state).first] = cost;
      };
      for (const Index state : front) {
        for (const Arcs::Arc arc : map.arcs()->from(state))
          offer(arc.to, costs[state] + arc.costs[1]);
        for (const Cell step : state < surface.size() ? surface.neighbourhood().offsets : Path())
          if (const Cell c = surface.cell(state);
              surface.open(c + step) && surface.clear(state, surface.stencil().slot(step)))
            offer(surface.index(c + step), costs[state] + surface.step_cost(c, c + step));
      }
      front.assign(next.begin(), next.end());
    }
    for (std::size_t i = 0; i < costs.size(); ++i) {
      ASSERT_EQ(costs[i] < kUnreached, flooded.costs()[i] < kUnreached);
      if (!(costs[i] < kUnreached)) continue;
      ASSERT_NEAR(flooded.costs()[i], costs[i], 1e-4 * costs[i]);
      ASSERT_EQ(run.costs()[i], flooded.costs()[i]);
    }
  }
}

TEST(Roads, KeepToTheirOwnBankOfARiverAtAnyAngle) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    Terrain terrain = plain(40, 40, 100);
    const Point middle = Point{2000, 2000} + Point{random.uniform(), random.uniform()} * 100;
    const Point along = heading(seed % 10 == 0 ? 0 : 6.3 * random.uniform());
    const auto at = [&](double ahead, double aside) {
      return middle + along * ahead + left_of(along) * aside;
    };
    const Polygon river{{at(-4000, -5), at(4000, -5), at(4000, 5), at(-4000, 5), at(-4000, -5)}};
    for_each_cell_in(terrain.frame, river, [&](Cell c) { terrain.elevation[c] = kNoData; });
    for_each_narrow_cell(terrain.frame, river, [&](Cell c) { terrain.elevation[c] = kNoData; });
    Region region = region_on(terrain);
    RoadLines roads;
    for (const double side : {-1, 1})
      roads.add(
          {at(-1200 * side, 900 * side), at(-1200 * side, 12 * side), at(1200 * side, 12 * side)},
          driven_at(60));
    add_roads(region.roads, roads);
    region.facilities = {site_at(region, at(-1200, 900))};
    const TravelMap map(region, Neighbourhood::mask(2));
    const Search search = map.search_to_facilities(Search::Keep::kCostsOnly);
    terrain.elevation.for_each_cell([&](Cell c) {
      if (!terrain.open(c)) return;
      ASSERT_EQ(search.reached(c), cross(along, terrain.frame.centre(c) - middle) > 0) << seed;
    });
    // 3.1 km are driven, and about 250 m walked.
    EXPECT_LT(search.cost(terrain.frame.cell_at(at(1000, 250))), 3.1 + 4.5) << seed;
  }
}

TEST(Roads, TheQuickSearchGivesTheTimesAndCatchmentsOfTheWholeOne) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    Region region = region_on(hills(150, seed, 80, 100));
    const Frame frame = region.ground.frame;
    region.wait_minutes = std::array{2.0, 15.0, 90.0}.at(seed % 3);
    RoadLines roads;
    for (int i = 0; i < 5; ++i)
      roads.add({anywhere(frame, random), anywhere(frame, random)}, driven_at(50));
    add_roads(region.roads, roads);
    for (int id = 1; id <= 3; ++id)
      region.facilities.push_back(site_at(region, anywhere(frame, random), id));
    const TravelMap map(region, Neighbourhood::mask(2));
    const Search whole = map.search_to_facilities(Search::Keep::kPaths);
    const Search quick = map.quick_search_to_facilities(Search::Keep::kPaths);
    const Grid<float> right = map.catchments(whole).front().cells;
    const Grid<float> nearest = map.catchments(quick).front().cells;
    ASSERT_EQ(nearest.height(), frame.height);
    nearest.for_each_cell([&](Cell c) {
      ASSERT_NEAR(quick.cost(c), whole.cost(c), 1e-5 * whole.cost(c)) << seed;
      ASSERT_EQ(nearest[c], right[c]) << seed;
    });
    const auto reached = [](const Search& search) {
      return std::ranges::count_if(search.costs(), [](float cost) { return cost < kUnreached; });
    };
    EXPECT_TRUE(region.wait_minutes > 60 || reached(quick) < reached(whole)) << seed;
  }
}

TEST(Roads, AProposalsGainIsThatOfAWholeSearchWithIt) {
  const Terrain terrain = hills(60, 3, 80, 50);
  Random random(3);
  RoadLines roads;
  for (int i = 0; i < 4; ++i)
    roads.add({anywhere(terrain.frame, random), anywhere(terrain.frame, random)}, driven_at(40));
  for (int trial = 0; trial < 5; ++trial) {
    const Line link{point_along(roads.lines[0], 100), anywhere(terrain.frame, random)};
    std::array<double, 2> totals{};
    double saved = 0;
    for (const int project : {0, -1}) {
      Region region = region_on(terrain);
      region.wait_minutes = 2 * trial;
      add_roads(region.roads, roads);
      RoadLines more;
      more.add(link, driven_at(60, project));
      add_roads(region.roads, more);
      region.proposals.resize(project + 1);
      region.facilities = {site_at(region, roads.lines[0][0])};
      region.people.spread = terrain.frame.grid(1.0F);
      const TravelMap map(region, Neighbourhood::mask(2));
      const Search today = project < 0 ? map.search_to_facilities(Search::Keep::kCostsOnly)
                                       : map.quick_search_to_facilities(Search::Keep::kCostsOnly);
      terrain.elevation.for_each_cell([&](Cell c) { totals.at(project + 1) += today.cost(c); });
      if (project < 0) continue;
      Search after = map.quick_search(Search::Keep::kCostsOnly);
      after.take_costs(today);
      map.build(after, 0, true);
      after.run();
      saved = Travellers(map, today, 30).change(today, after).person_minutes;
    }
    EXPECT_GT(saved, 0);
    EXPECT_NEAR(saved, totals[1] - totals[0], 0.01 * saved) << trial;
  }
}

TEST(Roads, AnAreaShutsWhatGeosClipsToIt) {
  const Streets streets(1);
  RoadGraph graph;
  add_roads(graph, streets.lines);
  const Polygon flood{{{900, 700}, {3100, 1000}, {2000, 3300}, {900, 700}}};
  close_roads(graph, {.polygons = {flood}});
  double shut_m = 0;
  for (const RoadGraph::Section& section : graph.sections)
    shut_m += graph.rules[section.rules].usable() ? 0 : section.length_m;
  EXPECT_NEAR(shut_m, length(clip(streets.lines.lines, {flood})), 0.5);
  EXPECT_NEAR(length(graph.lines()), length(streets.lines.lines), 1e-6);
}

}  // namespace
}  // namespace wend
